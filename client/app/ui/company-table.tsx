import { Link } from "wouter";
import type { CompanySummary } from "../api.ts";
import { number, placeOf } from "../format.ts";
import type { Column } from "./table.tsx";

export const nameOf = ({ name }: { name: string }): string => name || "Unnamed";

export const COMPANY_COLUMNS: readonly Column<CompanySummary>[] = [
  {
    name: "Company",
    kind: "name",
    cell: ({ location, ...company }) => (
      <Link className="strong" href={location ? `/locations/${location.id}` : `/companies/${company.id}`}>
        {nameOf(company)}
        {location && <span className="muted"> at {location.fields.address ?? location.id}</span>}
      </Link>
    ),
  },
  { name: "Place", cell: ({ location, fields }) => placeOf(location?.fields ?? fields) },
  { name: "Website", cell: ({ fields }) => fields.website },
  { name: "Phone", kind: "narrow", cell: ({ location, fields }) => (location?.fields ?? fields).phone },
  { name: "Records", kind: "number", cell: ({ recordCount }) => number(recordCount) },
  { name: "Locations", kind: "number", cell: ({ locationCount }) => number(locationCount) },
  { name: "Id", kind: "narrow", cell: ({ id }) => <code>{id}</code> },
];
