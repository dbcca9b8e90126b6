import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { type Company, client, trpc } from "../api.ts";
import { count } from "../format.ts";
import { ConfirmDialog } from "../runs/confirm-dialog.tsx";
import { useMay } from "../session.ts";
import { Comparison } from "../ui/comparison.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Card } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { CorrectionForm } from "./correction-form.tsx";
import { useSelection } from "./selection.ts";

const RECORDS_PER_PAGE = 5;

interface Props {
  readonly level: "company" | "location";
  readonly group: Pick<Company, "id" | "fields" | "version" | "recordCount">;
}

export function RecordList({ level, group }: Props): ReactNode {
  const { id, fields, version, recordCount } = group;
  const paging = usePaging(RECORDS_PER_PAGE);
  const input = { id, cursor: paging.cursor, limit: paging.limit };
  const records = useQuery(
    (level === "company" ? trpc.companies : trpc.locations).records.queryOptions(input, {
      placeholderData: keepPreviousData,
    }),
  );
  const { selected, toggle, clear } = useSelection(id);
  const [isRaw, setRaw] = useState(false);
  const [isSplitting, setSplitting] = useState(false);
  const maySplit = useMay("reviewer") && recordCount > 1;
  const [isErasing, setErasing] = useState(false);
  const mayErase = useMay("admin");
  const navigate = useLocation()[1];
  return (
    <Card
      title="Records"
      hint={isRaw ? "Each row as it was read." : `Marked values differ from the ${level}'s.`}
      actions={
        <>
          <label className="check">
            <input type="checkbox" checked={isRaw} onChange={() => setRaw(!isRaw)} /> As read
          </label>
          {maySplit && (
            <button type="button" disabled={!selected.length} onClick={() => setSplitting(true)}>
              {selected.length ? `Split out ${count(selected.length, "record")}` : "Select records to split"}
            </button>
          )}
          {mayErase && selected.length > 0 && (
            <button type="button" className="quiet" onClick={() => setErasing(true)}>
              Erase…
            </button>
          )}
        </>
      }
    >
      <Loaded query={records}>
        {(page) => (
          <>
            <Comparison
              records={page.items}
              isRaw={isRaw}
              referenceOf={() => fields}
              heading={({ ref, source, key, locationId }) => (
                <div className="record-head">
                  {(maySplit || mayErase) && (
                    <input
                      type="checkbox"
                      aria-label={`Select ${ref}`}
                      checked={selected.includes(ref)}
                      onChange={() => toggle(ref)}
                    />
                  )}
                  <div className="clip">
                    <b title={source}>{source}</b>
                    <div className="muted">
                      <code>{key}</code>
                      {level === "company" && <Link href={`/locations/${locationId}`}>{locationId}</Link>}
                    </div>
                  </div>
                </div>
              )}
            />
            <Pager paging={paging} page={page} total={recordCount} />
          </>
        )}
      </Loaded>
      {isErasing && (
        <ConfirmDialog
          title={`Erase ${count(selected.length, "record")} for good?`}
          action="Erase"
          write={({ dryRun }) => client.records.erase.mutate({ records: selected, dryRun })}
          describe={() =>
            `Nothing of ${selected.join(", ")} stays in the database, and no load brings it back. This cannot be rolled back, and does not reach backups or exports.`
          }
          onDone={({ erased, warnings }) => {
            toast({ text: [`${count(erased, "record")} erased.`, ...warnings].join(" ") });
            if (erased === recordCount) navigate("/companies");
            clear();
          }}
          onClose={() => setErasing(false)}
        />
      )}
      {isSplitting && (
        <Dialog
          title={`Split ${count(selected.length, "record")} out of this ${level}`}
          onClose={() => setSplitting(false)}
        >
          <CorrectionForm
            request={{ kind: "split", level, records: selected, versions: { [id]: version } }}
            onCancel={() => setSplitting(false)}
            onDone={() => {
              setSplitting(false);
              clear();
            }}
          />
        </Dialog>
      )}
    </Card>
  );
}
