export const FACT_ROLES = ["record", "actor", "text", "time", "rating"] as const;
export const LINK_ROLES = ["from", "to"] as const;
/** What a column of an attached table stands for. */
export type ColumnRole = (typeof FACT_ROLES)[number] | (typeof LINK_ROLES)[number];

export interface AttachedColumn {
  readonly name: string;
  readonly type: "INTEGER" | "REAL" | "TEXT";
}

export interface Attachment {
  readonly id: number;
  readonly name: string;
  readonly kind: "facts" | "links";
  /** Null for links that are not between records. */
  readonly source: string | null;
  readonly columns: readonly AttachedColumn[];
  readonly roles: Readonly<Partial<Record<ColumnRole, number>>>;
}
