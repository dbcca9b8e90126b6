// Which column of a table to attach has which role, and which type.
import {
  type AttachedColumn,
  type Attachment,
  type ColumnRole,
  FACT_ROLES,
  LINK_ROLES,
} from "../../model/attachment.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { findColumn, indexOfColumn } from "../../read/mapping.ts";

export type NamedRoles = Partial<Record<ColumnRole, string>>;

const USUAL_HEADERS: Record<ColumnRole, readonly string[]> = {
  record: ["record_key", "record_id", "business_id", "place_id", "venue_id", "store_id", "account_id"],
  actor: ["actor", "user_id", "user", "author_id", "author", "customer_id", "customer"],
  text: ["text", "review", "comment", "body"],
  time: ["time", "date", "created_at", "timestamp"],
  rating: ["rating", "stars"],
  from: ["from", "from_id", "follower", "follower_id", "user_id"],
  to: ["to", "to_id", "followee", "followee_id", "friend", "friend_id"],
};

/** A table is of links if the user names an end, or if it has both ends and points at no record. "" leaves a role out. */
export function findRoles(
  columns: readonly string[],
  named: NamedRoles,
  label: string,
): Pick<Attachment, "kind" | "roles"> {
  const positionOf = (role: ColumnRole): number | undefined => {
    const name = named[role];
    if (name !== undefined) return name ? findColumn(columns, name, label) : undefined;
    return USUAL_HEADERS[role].map((header) => indexOfColumn(columns, header)).find((index) => index >= 0);
  };
  const isNamed = (role: ColumnRole): boolean => Boolean(named[role]);
  const has = (role: ColumnRole): boolean => positionOf(role) !== undefined;
  if (LINK_ROLES.some(isNamed) && FACT_ROLES.some(isNamed))
    throw new FirmgraphError(
      "USAGE",
      "A table holds facts or links. Give --from and --to, or the other columns, not both.",
    );
  const isLinks = LINK_ROLES.some(isNamed) || !has("record");
  if (isLinks && !LINK_ROLES.every(has)) {
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} has no column that holds a record's key, nor the two ends of a link (found: ${columns.join(", ")}).\n` +
        "Name the first with --record COLUMN, or the ends with --from COLUMN --to COLUMN.",
    );
  }
  const roles = (isLinks ? LINK_ROLES : FACT_ROLES).filter(has).map((role) => [role, positionOf(role)]);
  return { kind: isLinks ? "links" : "facts", roles: Object.fromEntries(roles) };
}

// A leading zero or a 16th digit would be lost in a number.
const INTEGER = /^-?(0|[1-9]\d{0,14})$/;
const REAL = /^-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]?\d{1,2})?$/;

/** Finds for each column the narrowest type that holds all its values. Keys and actors are always text. */
export class TypeFinder {
  private readonly types: AttachedColumn["type"][];

  constructor(
    private readonly columns: readonly string[],
    { record, actor, text, from, to }: Attachment["roles"],
  ) {
    this.types = columns.map((_, index) => ([record, actor, text, from, to].includes(index) ? "TEXT" : "INTEGER"));
  }

  get isSettled(): boolean {
    return this.types.every((type) => type === "TEXT");
  }

  add(cells: readonly string[]): void {
    const { types } = this;
    cells.forEach((cell, index) => {
      if (!cell || types[index] === "TEXT" || INTEGER.test(cell)) return;
      types[index] = REAL.test(cell) ? "REAL" : "TEXT";
    });
  }

  result(): AttachedColumn[] {
    return this.columns.map((name, index) => ({ name, type: this.types[index] }));
  }
}
