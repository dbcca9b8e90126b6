import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Outputs } from "../../index.ts";
import { trpc } from "../api.ts";
import { label, when } from "../format.ts";
import { Card } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";

type Entry = Outputs["companies"]["history"]["items"][number];

const RUN_KINDS: Readonly<Record<string, string>> = {
  ingest: "Load of",
  upsert: "Records written to",
  remove: "Removal of",
  delete: "Deletion of",
  erase: "Erasure of",
  allow: "Admission of",
  rollback: "Rollback of run",
  undo: "Undo of decision",
  import: "Import of",
  configure: "New configuration",
};

export function describeRun({ kind, description, files }: Entry["run"]): string {
  return `${RUN_KINDS[kind] ?? label(kind)} ${description}${files.length ? ` from ${files.join(", ")}` : ""}`;
}

function Event({ entry: { kind, id, otherId, fields, values, reason } }: { entry: Entry }): ReactNode {
  return (
    <>
      {otherId ? (
        <>
          {id} {kind === "merged" ? "merged into" : "lost records to"}{" "}
          <Link href={`/companies/${otherId}`}>{otherId}</Link>
        </>
      ) : (
        `${id} ${kind}${fields.length ? `: ${fields.join(", ").replaceAll("_", " ")}` : ""}`
      )}
      {values.map(({ field, from, to, record }) => (
        <div key={`${record} ${field}`}>
          <span className="muted">{record ? `${field} of ${record}` : label(field)}:</span>{" "}
          {from ? <del>{from}</del> : "nothing"} → {to || "nothing"}
        </div>
      ))}
      {reason && <div className="muted">Because {reason}.</div>}
    </>
  );
}

export function History({ id }: { id: string }): ReactNode {
  const paging = usePaging(25);
  const history = useQuery(trpc.companies.history.queryOptions({ id, cursor: paging.cursor, limit: paging.limit }));
  return (
    <Card title="History" hint="Including that of the companies that were merged into this one.">
      <Loaded query={history}>
        {(page) => (
          <>
            <Table
              items={page.items}
              keyOf={(_, index) => index}
              columns={[
                { name: "When", kind: "narrow", cell: ({ run }) => when(run.startedAt) },
                { name: "Change", kind: "wrap", cell: (entry) => <Event entry={entry} /> },
                { name: "Cause", kind: "wrap", cell: ({ run }) => describeRun(run) },
                { name: "By", kind: "narrow", cell: ({ run }) => run.author },
              ]}
            />
            <Pager paging={paging} page={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
