import { basename } from "node:path";
import { FirmgraphError } from "../../model/errors.ts";
import type { AnyLevel } from "../../model/group.ts";
import { ALL_LEVELS } from "../../model/group.ts";
import { indexOfColumn } from "../../read/mapping.ts";
import { openTable } from "../../read/open.ts";

export interface LabelledPair<R> {
  readonly a: R;
  readonly b: R;
  readonly same: boolean;
}

/** What is known of one level. Pairs say nothing of other pairs; groups label every pair of their records. */
export type Truth<R> =
  | { readonly kind: "pairs"; readonly level: AnyLevel; readonly pairs: readonly LabelledPair<R>[] }
  | { readonly kind: "groups"; readonly level: AnyLevel; readonly groups: ReadonlyMap<R, string> };

const FIRST = ["a", "record_a", "left", "left_id", "id_a", "id1"];
const SECOND = ["b", "record_b", "right", "right_id", "id_b", "id2"];
const RECORD = ["record", "record_key", "key", "id"];
const SAME = ["same", "label", "match", "is_match"];
const GROUP = ["entity", "entity_id", "group", "group_id", "cluster", "cluster_id"];

/**
 * Reads labelled pairs or groups, with records as they are written. A column such as `company_id` or
 * `same_location` gives its own level. Any other is taken at `level`, else the one in the file's name, else at those
 * of companies and of locations.
 */
export async function readTruth(path: string, level?: AnyLevel): Promise<Truth<string>[]> {
  const file = { path, label: basename(path), source: "" };
  const table = await openTable(file, {});
  const rows: { line: number; cells: readonly string[] }[] = [];
  try {
    for await (const batch of table.batches) {
      for (const row of batch) {
        if (row.kind === "reject")
          throw new FirmgraphError("BAD_INPUT", `${file.label}, line ${row.line}: ${row.cause}. Correct or delete it.`);
        rows.push({ line: row.line, cells: row.cells.map((cell) => cell.trim()) });
      }
    }
  } finally {
    table.close();
  }
  const find = (names: readonly string[]): number =>
    names.map((name) => indexOfColumn(table.columns, name)).find((index) => index >= 0) ?? -1;
  const [first, second, record, source] = [FIRST, SECOND, RECORD, ["source"]].map(find);
  const isPairs = first >= 0 && second >= 0;
  const general = level ?? ALL_LEVELS.find((name) => file.label.toLowerCase().includes(name));

  const truths = ALL_LEVELS.flatMap((at): Truth<string> | never[] => {
    const own = find(isPairs ? [`same_${at}`] : [`${at}_id`, at]);
    const isMeant = general ? general === at : at !== "family";
    const column = own >= 0 ? own : isMeant ? find(isPairs ? SAME : GROUP) : -1;
    if (column < 0 || (!isPairs && record < 0) || (level ?? at) !== at) return [];
    const labelled = rows.filter(({ cells }) => cells[column]);
    if (isPairs) {
      const pairs = labelled.map(({ cells, line }) => ({
        a: cells[first],
        b: cells[second],
        same: parseSame(cells[column], file.label, line),
      }));
      return { kind: "pairs", level: at, pairs };
    }
    const refOf = (cells: readonly string[]): string =>
      source >= 0 ? `${cells[source]}:${cells[record]}` : cells[record];
    return { kind: "groups", level: at, groups: new Map(labelled.map(({ cells }) => [refOf(cells), cells[column]])) };
  });
  if (truths.length) return truths;
  throw new FirmgraphError(
    "BAD_INPUT",
    `${file.label} holds neither labelled pairs nor groups (found: ${table.columns.join(", ")}).\nUse the columns a,b,same or id,entity.`,
  );
}

function parseSame(text: string, file: string, line: number): boolean {
  if (/^(1|1\.0|true|yes|y|same|match)$/i.test(text)) return true;
  if (/^(0|0\.0|false|no|n|different|distinct)$/i.test(text)) return false;
  throw new FirmgraphError(
    "BAD_INPUT",
    `${file}, line ${line}: "${text}" is not a label. Write 1 for the same and 0 for different.`,
  );
}

/** Replaces each record by its id, and leaves out those that `idOf` does not know. */
export function resolveTruth(
  truth: Truth<string>,
  idOf: (record: string) => number | undefined,
): { truth: Truth<number>; missing: string[] } {
  const missing = new Set<string>();
  const known = (record: string): number | undefined => idOf(record) ?? void missing.add(record);
  if (truth.kind === "pairs") {
    const pairs = truth.pairs.flatMap(({ a, b, same }) => {
      const [x, y] = [known(a), known(b)];
      return x && y ? { a: x, b: y, same } : [];
    });
    return { truth: { ...truth, pairs }, missing: [...missing] };
  }
  const groups = new Map<number, string>();
  for (const [record, group] of truth.groups) {
    const id = known(record);
    if (id) groups.set(id, group);
  }
  return { truth: { ...truth, groups }, missing: [...missing] };
}

/** Returns the function that tells whether two records are the same, or undefined if the truth does not say. */
export function labeller(truth: Truth<number>): (a: number, b: number) => boolean | undefined {
  if (truth.kind === "groups") {
    return (a, b) =>
      truth.groups.has(a) && truth.groups.has(b) ? truth.groups.get(a) === truth.groups.get(b) : undefined;
  }
  const pairKey = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);
  const labels = new Map(truth.pairs.map(({ a, b, same }) => [pairKey(a, b), same]));
  return (a, b) => labels.get(pairKey(a, b));
}
