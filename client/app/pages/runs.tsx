import { type ReactNode, useState } from "react";
import { REVERSIBLE_RUNS } from "../../../src/model/run.ts";
import type { Outputs } from "../../index.ts";
import { client } from "../api.ts";
import { describeRun } from "../company/history.tsx";
import { count, describeTally, number, when } from "../format.ts";
import { ConfirmDialog } from "../runs/confirm-dialog.tsx";
import { useMay } from "../session.ts";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { Empty } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";

type Run = Outputs["runs"]["list"]["items"][number];

export function RunsPage(): ReactNode {
  const isAdmin = useMay("admin");
  const [chosen, setChosen] = useState<number>();
  const action = ({ id, kind, rolledBackBy }: Run): ReactNode =>
    rolledBackBy ? (
      <span className="muted">Rolled back by run {rolledBackBy}</span>
    ) : (
      isAdmin &&
      REVERSIBLE_RUNS.includes(kind) && (
        <button type="button" className="small" aria-label={`Roll back run ${id}`} onClick={() => setChosen(id)}>
          Roll back…
        </button>
      )
    );
  return (
    <Page
      title="Runs"
      subtitle="Every write. An admin can take back training, or a load with its records, values and ids."
    >
      <List<Run>
        of={["runs"]}
        read={(page) => client.runs.list.query(page)}
        columns={[
          { name: "No.", kind: "number", cell: ({ id }) => id },
          { name: "Run", kind: "wrap", cell: describeRun },
          { name: "Companies", kind: "wrap", cell: ({ changes }) => describeTally(changes.company) },
          { name: "Author", kind: "narrow", cell: ({ author }) => author },
          { name: "When", kind: "narrow", cell: ({ startedAt }) => when(startedAt) },
          { name: "", kind: "number", cell: action },
        ]}
        empty={<Empty title="No runs yet">The first load will be one.</Empty>}
      />
      {chosen && (
        <ConfirmDialog
          title={`Roll back run ${chosen}?`}
          action="Roll back"
          write={(options) => client.runs.rollback.mutate({ run: chosen, ...options })}
          describe={({ reverted, restored, deleted }) =>
            `${count(reverted, "record")} will be as before, ${number(restored)} brought back and ${number(deleted)} deleted.`
          }
          onDone={() => toast({ text: `Run ${chosen} was rolled back.` })}
          onClose={() => setChosen(undefined)}
        />
      )}
    </Page>
  );
}
