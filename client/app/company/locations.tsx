import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { type Company, trpc } from "../api.ts";
import { count, number, placeOf, sentence } from "../format.ts";
import { useMay } from "../session.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Card } from "../ui/page.tsx";
import { PagedTable } from "../ui/paged-table.tsx";
import { usePaging } from "../ui/pager.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Empty } from "../ui/states.tsx";
import { CorrectionForm } from "./correction-form.tsx";
import { useSelection } from "./selection.ts";

export function LocationList({ company }: { company: Company }): ReactNode {
  const { id, version, locationCount } = company;
  const paging = usePaging(25);
  const [parameters, bind] = useParameters();
  const place = useDebounced(parameters.get("place") ?? "");
  const locations = useQuery(
    trpc.companies.locations.queryOptions(
      { id, place, cursor: paging.cursor, limit: paging.limit },
      { placeholderData: keepPreviousData },
    ),
  );
  const { selected, toggle, clear } = useSelection();
  const [action, setAction] = useState<"merge" | "split">();
  const mayCorrect = useMay("reviewer") && locationCount > 1;
  const versions = { [id]: version };
  const close = (): void => setAction(undefined);
  return (
    <Card
      title="Locations"
      hint={mayCorrect && "Select some to merge them into one, or to split them out as another company."}
      actions={
        mayCorrect && (
          <>
            <button type="button" disabled={selected.length < 2} onClick={() => setAction("merge")}>
              Merge locations
            </button>
            <button type="button" disabled={!selected.length} onClick={() => setAction("split")}>
              Split out
            </button>
          </>
        )
      }
    >
      {locationCount > 1 && (
        <search className="row padded" aria-label="Locations">
          <input
            type="search"
            className="grow"
            maxLength={200}
            placeholder="Filter by street, town, postcode or country"
            {...bind("place", "Place")}
          />
        </search>
      )}
      <PagedTable
        query={locations}
        paging={paging}
        keyOf={(location) => location.id}
        columns={[
          {
            name: "Location",
            cell: (location) => (
              <>
                {mayCorrect && (
                  <input
                    type="checkbox"
                    aria-label={`Select ${location.id}`}
                    checked={selected.includes(location.id)}
                    onChange={() => toggle(location.id)}
                  />
                )}
                <Link className="strong" href={`/locations/${location.id}`}>
                  {nameOf(location)}
                </Link>
              </>
            ),
          },
          { name: "Address", cell: ({ fields }) => fields.address },
          { name: "Place", cell: ({ fields }) => placeOf(fields) },
          { name: "Phone", kind: "narrow", cell: ({ fields }) => fields.phone },
          { name: "Records", kind: "number", cell: ({ recordCount }) => number(recordCount) },
          { name: "Id", kind: "narrow", cell: (location) => <code>{location.id}</code> },
        ]}
        empty={<Empty title="It has no location there" />}
        total={place ? undefined : locationCount}
      />
      {action && (
        <Dialog title={`${sentence(action)} ${count(selected.length, "location")}`} onClose={close}>
          <CorrectionForm
            request={
              action === "merge"
                ? { kind: "merge", level: "location", ids: selected, versions }
                : { kind: "split", records: selected, versions }
            }
            onCancel={close}
            onDone={() => {
              close();
              clear();
            }}
          />
        </Dialog>
      )}
    </Card>
  );
}
