import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { client } from "../api.ts";
import { number, sentence } from "../format.ts";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { Empty } from "../ui/states.tsx";

export function RejectsPage(): ReactNode {
  const source = useSearchParams()[0].get("source") ?? "";
  return (
    <Page
      title={`Rejects of ${source}`}
      above={<Link href="/sources">Sources</Link>}
      subtitle="Rows that could not become records. Correct them in the file, and load it again."
    >
      <List
        of={["rejects", source]}
        read={(page) => client.sources.rejects.query({ ...page, source })}
        columns={[
          { name: "File", kind: "narrow", cell: ({ file }) => file },
          { name: "Line", kind: "number", cell: ({ line }) => number(line) },
          { name: "Cause", kind: "narrow", cell: ({ cause }) => sentence(cause) },
          { name: "Row", kind: "wrap", cell: ({ text }) => <code>{text}</code> },
        ]}
        empty={<Empty title="No rejects">Every row became a record.</Empty>}
      />
    </Page>
  );
}
