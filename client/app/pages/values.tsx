import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useState } from "react";
import { Link } from "wouter";
import { client, type FieldValue, trpc } from "../api.ts";
import { AliasDialog } from "../company/alias-dialog.tsx";
import { label } from "../format.ts";
import { useMay } from "../session.ts";
import { IgnoreButton } from "../ui/ignore-button.tsx";
import { List } from "../ui/list.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Empty } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { undoDecision } from "../ui/toast.tsx";

/** The rows of the report's two sections. */
type Holding = [
  field: FieldValue["field"],
  value: string,
  names: number,
  records: number,
  company: string,
  examples: string,
];
type Ignored = [decision: number, field: string, value: string];

export function ValuesPage(): ReactNode {
  const ignored =
    useQuery(trpc.report.queryOptions({ name: "values", section: "ignored" })).data?.sections[0].rows ?? [];
  const [isTeaching, setTeaching] = useState(false);
  return (
    <Page
      title="Values"
      subtitle="An agent’s address or a portal’s domain can hold strangers together. Stop it once, here."
      actions={
        useMay("reviewer") && (
          <button type="button" onClick={() => setTeaching(true)}>
            Teach a name…
          </button>
        )
      }
    >
      {ignored.length > 0 && <IgnoredValues rows={ignored as Ignored[]} />}
      <Holdings />
      {isTeaching && <AliasDialog onClose={() => setTeaching(false)} />}
    </Page>
  );
}

async function readHoldings({
  cursor,
  limit,
}: {
  cursor: string | null;
  limit: number;
}): Promise<{ items: Holding[]; nextCursor: string | null }> {
  const end = Number(cursor) + limit;
  const [{ rows, total }] = (await client.report.query({ name: "values", section: "holding", limit: end })).sections;
  return { items: rows.slice(Number(cursor)) as Holding[], nextCursor: total > end ? String(end) : null };
}

function Holdings(): ReactNode {
  return (
    <List
      title="Values that hold different names together"
      of={["values"]}
      read={readHoldings}
      empty={<Empty title="There are none">The records that share a value also share their name.</Empty>}
      columns={[
        { name: "Value", kind: "wrap", cell: ([, value]) => <b>{value}</b> },
        { name: "Field", kind: "narrow", cell: ([field]) => label(field) },
        { name: "Names", kind: "number", cell: ([, , names]) => names },
        { name: "Such as", kind: "wrap", cell: (row) => <span className="muted">{row[5]}</span> },
        { name: "Company", kind: "narrow", cell: (row) => <Link href={`/companies/${row[4]}/records`}>{row[4]}</Link> },
        {
          name: "",
          kind: "number",
          cell: ([field, value]) => <IgnoreButton key={value} field={field} value={value} />,
        },
      ]}
    />
  );
}

function IgnoredValues({ rows }: { rows: readonly Ignored[] }): ReactNode {
  const mayUndo = useMay("reviewer");
  const undo = ([id, , value]: Ignored): ReactNode =>
    mayUndo && (
      <button type="button" className="small" aria-label={`Use again: ${value}`} onClick={() => undoDecision(id)}>
        Use again
      </button>
    );
  return (
    <Card title="Ignored">
      <Table
        items={rows}
        keyOf={([id]) => id}
        columns={[
          { name: "Value", kind: "wrap", cell: ([, , value]) => value },
          { name: "Field", kind: "narrow", cell: ([, field]) => label(field) },
          { name: "", kind: "number", cell: undo },
        ]}
      />
    </Card>
  );
}
