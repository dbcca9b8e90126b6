import type { ReactNode } from "react";

export interface Column<T> {
  readonly name: string;
  readonly cell: (item: T) => ReactNode;
  /** "number" is aligned to the right, "narrow" takes no more room than it needs, and "wrap" may take several lines. */
  readonly kind?: "number" | "narrow" | "wrap";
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
    <div className="scroll">
      <table>
        <thead>
          <tr>
            {columns.map(({ name, kind }) => (
              <th key={name} scope="col" className={kind}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, index) => (
            <tr key={keyOf(item, index)}>
              {columns.map(({ name, kind, cell }) => (
                <td key={name} className={kind ?? "clip"}>
                  {cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
