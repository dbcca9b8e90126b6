// Short hashes of the values that say which business a row is. They tell an edit of a row from another business's row.
import { hashText } from "../../base/hash.ts";
import { isGeneric } from "../../match/names/vocabulary.ts";
import type { RecordField } from "../../model/fields.ts";
import type { Layout } from "../../model/record.ts";
import { parseName } from "../../normalize/name.ts";
import { squash } from "../../normalize/text.ts";

export const NAME_FIELDS: readonly RecordField[] = ["name", "legal_name", "other_names"];
export const CONTACT_FIELDS: readonly RecordField[] = ["website", "phone", "email", "social", "registration_number"];
/** A word that is misspelt keeps its start or its end. An address that is rewritten keeps its start, and a phone its end. */
const LETTERS = { word: 4, address: 6, phone: 7 };
const MARKED_WORDS = 4;

/** The cells of some fields that are not empty. */
export function cellsOf({ mapping }: Layout, cells: readonly string[], fields: readonly RecordField[]): string[] {
  return fields.flatMap((field) => mapping[field]?.map((at) => cells[at]) ?? []).filter((cell) => cell.trim());
}

function piecesOf(name: string): string[] {
  const words = parseName(name)?.words ?? [];
  const telling = words.filter((word) => !isGeneric(word));
  const ends = (telling.length ? telling : words)
    .slice(0, MARKED_WORDS)
    .map(squash)
    .flatMap((word) => [`<${word.slice(0, LETTERS.word)}`, `>${word.slice(-LETTERS.word)}`]);
  return [squash(name), ...ends];
}

/** Those of its names, a slash, and those of its contacts and address. Marks that an earlier release stored have no slash. */
export function marksOf(layout: Layout, cells: readonly string[]): string {
  const names = cellsOf(layout, cells, NAME_FIELDS).flatMap(piecesOf);
  const address = squash(cellsOf(layout, cells, ["address", "street_number", "street"]).join(""));
  const phones = cellsOf(layout, cells, ["phone"]).flatMap((cell) =>
    cell.split(/[|;,/]/).map((one) => squash(one).slice(-LETTERS.phone)),
  );
  const others = [
    ...phones,
    ...cellsOf(layout, cells, CONTACT_FIELDS).map(squash),
    address.slice(0, LETTERS.address),
  ].filter(Boolean);
  return [names, names.length || others.length ? others : [squash(cells.join(""))]]
    .map((values) => values.map((value) => (hashText(value) % 2 ** 30).toString(36)).join(" "))
    .join("/");
}

export function shareMark(a: string, b: string): boolean {
  const marks = b.split(/[ /]/);
  return a.split(/[ /]/).some((mark) => mark && marks.includes(mark));
}

/** Whether both rows have names, and nothing of them in common, and the same of their contacts and addresses. */
export function compareMarks(a: string, b: string): { isRenamed: boolean; isMoved: boolean } {
  const [x, y] = [a, b].map((marks) => (marks.includes("/") ? marks.split("/") : []));
  const differ = (at: number): boolean => Boolean(x[at] && y[at]) && !shareMark(x[at], y[at]);
  return { isRenamed: differ(0), isMoved: differ(1) };
}

/** A new name alone may be a change of name. */
export function isOtherBusiness(a: string, b: string): boolean {
  const { isRenamed, isMoved } = compareMarks(a, b);
  return isRenamed && isMoved;
}
