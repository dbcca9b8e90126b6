import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { Company } from "../api.ts";
import { client } from "../api.ts";
import { count, number, placeOf, sentence } from "../format.ts";
import { useMay } from "../session.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { Dialog } from "../ui/dialog.tsx";
import { List } from "../ui/list.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Empty } from "../ui/states.tsx";
import { CorrectionForm } from "./correction-form.tsx";
import { useSelection } from "./selection.ts";

export function LocationList({ company }: { company: Company }): ReactNode {
  const { id, version, locationCount } = company;
  const [parameters, bind] = useParameters();
  const place = useDebounced(parameters.get("place") ?? "");
  const { selected, toggle, clear } = useSelection(place);
  const [action, setAction] = useState<"merge" | "split">();
  const mayCorrect = useMay("reviewer") && locationCount > 1;
  const versions = { [id]: version };
  const close = (): void => setAction(undefined);
  return (
    <List
      of={["locations", id, place]}
      read={(page) => client.companies.locations.query({ ...page, id, place })}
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
      columns={[
        {
          name: "Location",
          kind: "name",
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
    </List>
  );
}
