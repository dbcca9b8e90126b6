import type { ReactNode } from "react";

export interface Column<T> {
  readonly name: string;
  readonly cell: (item: T) => ReactNode;
  /** "number" is aligned to the right, "narrow" takes no more room than it needs, "wrap" may take several lines, and "name" gets the most room too. */
  readonly kind?: "number" | "narrow" | "wrap" | "name";
}

/** What may be wider than the page. It takes the focus, so that the arrow keys can move it. */
export function Scroll({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div className="scroll" tabIndex={0}>
      {children}
    </div>
  );
}

export function Table<T>({
  columns,
  items,
  keyOf,
}: {
  columns: readonly Column<T>[];
  items: readonly T[];
  keyOf: (item: T, index: number) => string | number;
}): ReactNode {
  return (
    <Scroll>
      <table className="list">
        <thead>
          <tr>
            {columns.map(({ name, kind }) => (
              <th key={name} scope="col" className={kind}>
                {name || <span className="hidden">Actions</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, index) => (
            <tr key={keyOf(item, index)}>
              {columns.map(({ name, kind, cell }) => (
                <td key={name} data-label={name} className={kind === "name" ? "wrap name" : (kind ?? "clip")}>
                  {cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroll>
  );
}
