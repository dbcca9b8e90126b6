import type { ReactNode } from "react";
import { Pager, type Paging } from "./pager.tsx";
import { Loaded, type Query } from "./states.tsx";
import { type Column, Table } from "./table.tsx";

interface Props<T> {
  readonly query: Query<{ readonly items: readonly T[]; readonly nextCursor: string | null }>;
  readonly paging: Paging;
  readonly columns: readonly Column<T>[];
  readonly keyOf: (item: T, index: number) => string | number;
  readonly empty: ReactNode;
  readonly total?: number;
}

/** One page of a list that the server gives. */
export function PagedTable<T>({ query, paging, columns, keyOf, empty, total }: Props<T>): ReactNode {
  return (
    <Loaded query={query}>
      {(page) => (
        <>
          {page.items.length ? <Table items={page.items} keyOf={keyOf} columns={columns} /> : empty}
          <Pager paging={paging} page={page} total={total} />
        </>
      )}
    </Loaded>
  );
}
