import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { trpc } from "../api.ts";
import { number, sentence } from "../format.ts";
import { Card, Page } from "../ui/page.tsx";
import { PagedTable } from "../ui/paged-table.tsx";
import { usePaging } from "../ui/pager.tsx";
import { Empty } from "../ui/states.tsx";

export function RejectsPage(): ReactNode {
  const source = useSearchParams()[0].get("source") ?? "";
  const paging = usePaging(25);
  const rejects = useQuery(trpc.sources.rejects.queryOptions({ source, cursor: paging.cursor, limit: paging.limit }));
  return (
    <Page
      title={`Rejects of ${source}`}
      above={<Link href="/sources">Sources</Link>}
      subtitle="Rows that could not become records. Correct them in the file, and load it again."
    >
      <Card>
        <PagedTable
          query={rejects}
          paging={paging}
          keyOf={(_, index) => index}
          columns={[
            { name: "File", kind: "narrow", cell: ({ file }) => file },
            { name: "Line", kind: "number", cell: ({ line }) => number(line) },
            { name: "Cause", kind: "narrow", cell: ({ cause }) => sentence(cause) },
            { name: "Row", kind: "wrap", cell: ({ text }) => <code>{text}</code> },
          ]}
          empty={<Empty title="No rejects">Every row became a record.</Empty>}
        />
      </Card>
    </Page>
  );
}
