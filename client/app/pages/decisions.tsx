import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Correction } from "../api.ts";
import { client } from "../api.ts";
import { sentence, when } from "../format.ts";
import { useMay } from "../session.ts";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { Empty } from "../ui/states.tsx";
import { undoDecision } from "../ui/toast.tsx";

function Summary({
  decision: { text, note, supersedes, undoneAt, records, hasLostRecords },
}: {
  decision: Correction["decision"];
}): ReactNode {
  const remarks = [
    note,
    hasLostRecords && "Its records are gone",
    supersedes.length > 0 && `Supersedes decision ${supersedes.join(", ")}`,
  ].filter(Boolean);
  return (
    <>
      <Link
        className={undoneAt ? "plain undone" : "plain"}
        href={records.length ? `/companies/${encodeURIComponent(records[0])}` : "/values"}
      >
        {text}
      </Link>
      {remarks.length > 0 && <div className="muted">{remarks.join(" · ")}</div>}
    </>
  );
}

export function DecisionsPage(): ReactNode {
  const mayUndo = useMay("reviewer");
  const action = ({ id, undoneBy, batch }: Correction["decision"]): ReactNode =>
    undoneBy ? (
      <span className="muted">Undone by {undoneBy}</span>
    ) : (
      mayUndo && (
        <span className="row end">
          {batch && (
            <button type="button" className="small" onClick={() => undoDecision(id, true)}>
              Undo all {batch.last - batch.first + 1}
            </button>
          )}
          <button type="button" className="small" aria-label={`Undo decision ${id}`} onClick={() => undoDecision(id)}>
            Undo
          </button>
        </span>
      )
    );
  return (
    <Page
      title="Decisions"
      subtitle="What people have said. A decision outranks every rule, and can be undone at any time."
    >
      <List<Correction["decision"]>
        of={["decisions"]}
        read={(page) => client.decisions.list.query(page)}
        columns={[
          { name: "No.", kind: "number", cell: ({ id }) => id },
          {
            name: "Kind",
            kind: "narrow",
            cell: ({ kind }) => <span className="badge">{sentence(kind)}</span>,
          },
          { name: "Decision", kind: "wrap", cell: (decision) => <Summary decision={decision} /> },
          { name: "Author", kind: "narrow", cell: ({ author }) => author },
          { name: "When", kind: "narrow", cell: ({ createdAt }) => when(createdAt) },
          { name: "", kind: "number", cell: action },
        ]}
        empty={
          <Empty title="No decisions yet">
            Answers from the <Link href="/review">review</Link>, merges, splits and fields that are set appear here.
          </Empty>
        }
      />
    </Page>
  );
}
