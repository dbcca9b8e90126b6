import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Outputs } from "../../index.ts";
import { client } from "../api.ts";
import { label, when } from "../format.ts";
import { List } from "../ui/list.tsx";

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
  return (
    <List
      title="History"
      hint="Including that of the companies that were merged into this one."
      of={["history", id]}
      read={(page) => client.companies.history.query({ ...page, id })}
      columns={[
        { name: "When", kind: "narrow", cell: ({ run }) => when(run.startedAt) },
        { name: "Change", kind: "wrap", cell: (entry) => <Event entry={entry} /> },
        { name: "Cause", kind: "wrap", cell: ({ run }) => describeRun(run) },
        { name: "By", kind: "narrow", cell: ({ run }) => run.author },
      ]}
    />
  );
}
