export type Cell = string | number | null;

/** A table on its way out. Its rows can be read once. */
export interface Sheet {
  readonly columns: readonly string[];
  readonly rows: Iterable<readonly Cell[]>;
}
