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

export const describeRun = ({ kind, description }: { kind: string; description: string }): string =>
  `${{ ingest: "Load of", upsert: "Records written to", remove: "Removal of", delete: "Deletion of", undo: "Undo of decision", import: "Import of", configure: "New configuration" }[kind] ?? label(kind)} ${description}`;

function Event({
  entry: { kind, id, otherId, fields },
}: {
  entry: Outputs["companies"]["history"]["items"][number];
}): ReactNode {
  if (!otherId) return `${id} ${kind}${fields.length ? `: ${fields.join(", ").replaceAll("_", " ")}` : ""}`;
  return (
    <>
      {id} {kind === "merged" ? "merged into" : "lost records to"} <Link href={`/companies/${otherId}`}>{otherId}</Link>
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
              ]}
            />
            <Pager paging={paging} page={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
