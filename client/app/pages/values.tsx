import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { type FieldValue, trpc } from "../api.ts";
import { label } from "../format.ts";
import { useMay } from "../session.ts";
import { IgnoreButton } from "../ui/ignore-button.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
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
  const report = useQuery(trpc.report.queryOptions({ name: "values", limit: 50 }));
  return (
    <Page
      title="Values"
      subtitle="An agent’s address or a portal’s domain can hold strangers together. Stop it once, here."
    >
      <Loaded query={report}>
        {({ sections: [holding, ignored] }) => (
          <>
            {ignored.rows.length > 0 && <IgnoredValues rows={ignored.rows as Ignored[]} />}
            <Card title="Values that hold different names together">
              {holding.rows.length ? (
                <Holdings rows={holding.rows as Holding[]} />
              ) : (
                <Empty title="There are none">The records that share a value also share their name.</Empty>
              )}
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Holdings({ rows }: { rows: readonly Holding[] }): ReactNode {
  return (
    <Table
      items={rows}
      keyOf={(_, index) => index}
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
