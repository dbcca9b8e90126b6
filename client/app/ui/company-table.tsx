import type { ReactNode } from "react";
import { Link } from "wouter";
import type { CompanySummary } from "../api.ts";
import { number, placeOf } from "../format.ts";
import { Table } from "./table.tsx";

export const nameOf = ({ name }: { name: string }): string => name || "Unnamed";

export function CompanyTable({ companies }: { companies: readonly CompanySummary[] }): ReactNode {
  return (
    <Table
      items={companies}
      keyOf={({ id }) => id}
      columns={[
        {
          name: "Company",
          cell: (company) => (
            <Link className="strong" href={`/companies/${company.id}`}>
              {nameOf(company)}
            </Link>
          ),
        },
        { name: "Place", cell: ({ fields }) => placeOf(fields) },
        { name: "Website", cell: ({ fields }) => fields.website },
        { name: "Phone", kind: "narrow", cell: ({ fields }) => fields.phone },
        { name: "Records", kind: "number", cell: ({ recordCount }) => number(recordCount) },
        { name: "Locations", kind: "number", cell: ({ locationCount }) => number(locationCount) },
        { name: "Id", kind: "narrow", cell: ({ id }) => <code>{id}</code> },
      ]}
    />
  );
}
