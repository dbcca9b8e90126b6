// A table of relations has a child and a parent in each row, and says nothing else of either.
import type { ClaimRank } from "../model/family.ts";
import { IDENTIFYING_FIELDS } from "../model/fields.ts";
import headers from "./data/headers.json" with { type: "json" };
import { guessField, headerWords } from "./headers.ts";

/** The positions of an end's columns, or -1. */
export interface End {
  readonly id: number;
  readonly name: number;
}

export interface RelationColumns {
  readonly child: End;
  readonly parent: End;
  /** Undefined for a row that has ended, or is of another kind of relation than ownership or management. */
  rankOf(cells: readonly string[]): ClaimRank | undefined;
}

const { child: CHILD, ownId: OWN_ID, direct, further, ended } = headers.relations;
const plain = (text: string): string => headerWords(text).join("");
const CHILD_WORD = `(?:${CHILD.map(plain).join("|")})`;
const CHILD_ID = new RegExp(`^${CHILD_WORD}(id|key|code|number|lei|duns)$|startnode(node)?id$`);
const CHILD_NAME = new RegExp(`^${CHILD_WORD}(name)?$`);

export function relationColumns(columns: readonly string[]): RelationColumns | undefined {
  const names = columns.map(plain);
  const fields = columns.map((column) => guessField(column)?.field);
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  const gleif = find(/endnode(node)?id$/);
  const parent = { id: gleif < 0 ? fields.indexOf("parent_id") : gleif, name: fields.indexOf("parent_name") };
  const own = find(CHILD_ID);
  const child = { id: own < 0 ? names.findIndex((name) => OWN_ID.includes(name)) : own, name: find(CHILD_NAME) };
  // A row's id beside a subsidiary's name numbers the row.
  if (own < 0 && child.name >= 0) child.id = -1;
  const isEnd = (at: number): boolean => at === child.id || at === child.name;
  const isOfBusinesses = fields.some((field, at) => field && IDENTIFYING_FIELDS.includes(field) && !isEnd(at));
  if (Math.max(parent.id, parent.name) < 0 || Math.max(child.id, child.name) < 0) return undefined;
  if (gleif < 0 && (isOfBusinesses || (own < 0 && child.name < 0 && columns.length > 4))) return undefined;

  const kind = find(/relation(ship)?type$/);
  const statuses = names.flatMap((name, at) => (/(relation(ship)?|registration|^)status$/.test(name) ? at : []));
  return {
    child,
    parent,
    rankOf(cells) {
      if (statuses.some((at) => ended.includes(plain(cells[at])))) return undefined;
      const type = kind < 0 ? "" : plain(cells[kind]);
      if (further.includes(type) || type.includes("ultimate")) return 1;
      return gleif < 0 || !type || direct.includes(type) ? 0 : undefined;
    },
  };
}
