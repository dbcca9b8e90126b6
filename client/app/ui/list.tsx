import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ComponentProps, ReactNode } from "react";
import { Card } from "./page.tsx";
import { Pager, usePaging } from "./pager.tsx";
import { Loaded } from "./states.tsx";
import { type Column, Table } from "./table.tsx";

const PAGE_SIZE = 25;

interface Props<T> extends Partial<ComponentProps<typeof Card>> {
  /** The list's name, and all else that `read` depends on. */
  readonly of: readonly unknown[];
  read(page: { cursor: string | null; limit: number }): Promise<{ items: readonly T[]; nextCursor: string | null }>;
  readonly columns: readonly Column<NoInfer<T>>[];
  readonly empty?: ReactNode;
  readonly total?: number;
}

/** A card with one page of a list that the server gives. `children` stand above the rows. */
export function List<T extends object>({ of, read, columns, empty, total, children, ...card }: Props<T>): ReactNode {
  const paging = usePaging(PAGE_SIZE);
  const { cursor, limit } = paging;
  const query = useQuery({
    queryKey: ["list", of, cursor],
    queryFn: () => read({ cursor, limit }),
    placeholderData: keepPreviousData,
  });
  const keyOf = (item: T, index: number): string =>
    "id" in item ? `${item.id} ${index}` : JSON.stringify([item, index]);
  return (
    <Card {...card}>
      {children}
      <Loaded query={query}>
        {(page) => (
          <>
            {page.items.length ? <Table items={page.items} keyOf={keyOf} columns={columns} /> : empty}
            <Pager paging={paging} page={page} total={total} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
