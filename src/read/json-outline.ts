// Works out from the start of a JSON file where in it the records are.
import { IDENTIFYING_FIELDS, type RecordField } from "../model/fields.ts";
import { guessField, isAboutOthers } from "./headers.ts";
import { type JsonPath, unquote } from "./json-scanner.ts";
import { MAX_NESTING } from "./limits.ts";

type JsonObject = Record<string, unknown>;

export interface Collection {
  /** To each record, to the list that holds the rows, or to the object that holds the columns. */
  readonly path: JsonPath;
  readonly kind: "records" | "rows" | "columns";
  readonly fields: ReadonlySet<RecordField>;
  readonly count: number;
}

const USUAL_LISTS =
  /^(features|elements|data|results?|records|items|rows|values?|hits|docs|businesses|companies|places|locations|stores|accounts|suppliers|vendors|customers)$/i;
const HEADER_LISTS = ["columns", "headers", "header", "fields", "cols"];
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]]|[^\s{}[\],:"]+/g;
const SEARCHED = 50;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;

/** The documents that a text starts with. It may be broken or cut short, and every scalar is given as its text. */
export function parseLoosely(text: string): unknown[] {
  const documents: unknown[] = [];
  const open: { value: unknown[] | JsonObject; key?: string }[] = [{ value: documents }];
  for (const [token] of text.matchAll(TOKEN)) {
    const top = open[open.length - 1];
    if (token === "}" || token === "]") {
      if (open.length > 1) open.pop();
      continue;
    }
    const value = token === "[" ? [] : token === "{" ? Object.create(null) : unquote(token);
    if (Array.isArray(top.value)) top.value.push(value);
    else if (top.key === undefined) top.key = typeof value === "string" ? value : "";
    else {
      top.value[top.key] = value;
      top.key = undefined;
    }
    if (typeof value !== "string") open.push({ value });
  }
  return documents;
}

/** `data.companies`, or "" for the outermost. */
export function nameOf({ path }: Pick<Collection, "path">): string {
  return path.filter((step) => step !== null).join(".");
}

export function identifies({ fields }: Collection): boolean {
  return IDENTIFYING_FIELDS.some((field) => fields.has(field));
}

/** Everything in the documents that could be their table, the likeliest first. */
export function findCollections(documents: readonly unknown[]): Collection[] {
  const found: Collection[] = [];
  search(documents.slice(0, SEARCHED), [null], undefined, found);
  const [first] = found;
  const lone = documents.length === 1 && first?.kind === "records" && first.path.length === 1 ? first : undefined;
  const rank = (collection: Collection): number => {
    const size = identifies(collection) ? collection.fields.size : 0;
    if (collection === lone) return size - 0.5;
    // The contacts or the branches of one company are not the file's records.
    const isPart = lone?.fields.has("name") && (isAboutOthers(nameOf(collection)) || !collection.fields.has("name"));
    return isPart ? -1 : size + (isUsual(collection) ? 0.25 : 0);
  };
  return found.sort((a, b) => rank(b) - rank(a) || b.count - a.count);
}

function isUsual({ path }: Collection): boolean {
  return USUAL_LISTS.test(path.findLast((step) => step !== null) ?? "");
}

/** `values` are those at `path`, and `outer` is the collection whose records they are part of. */
function search(values: readonly unknown[], path: JsonPath, outer: Collection | undefined, found: Collection[]): void {
  if (path.length > MAX_NESTING) return;
  const objects = values.filter(isObject);
  const items = values.flatMap((value) => (Array.isArray(value) ? value.slice(0, SEARCHED) : [])).slice(0, SEARCHED);
  const isAlone = values.length === 1 && path.lastIndexOf(null) === 0;
  if (isAlone && isGrid(items)) found.push({ path, kind: "rows", fields: fieldsOf(items[0]), count: items.length });
  else if (items.length) search(items, [...path, null], outer, found);
  if (!objects.length) return;

  let within = outer;
  if (path.at(-1) === null) {
    const fields = fieldsOf(objects.flatMap((object) => headersOf(object, "", 2)));
    const own: Collection = { path, kind: "records", fields, count: objects.length };
    if (!outer || unwraps(outer, own)) found.push(own);
    if (!isAlone) within = outer ?? own;
  }
  const [object] = objects;
  const keys = [...new Set(objects.flatMap((each) => Object.keys(each).slice(0, 4 * SEARCHED)))];
  if (isAlone && holdsColumns(object)) {
    found.push({ path, kind: "columns", fields: fieldsOf(keys), count: sizeOf(object[keys[0]]) });
  } else if (objects.length === 1 && isKeyedById(object)) {
    search(Object.values(object).slice(0, SEARCHED), [...path, null], within, found);
  } else {
    for (const key of keys) {
      const inner = objects.map((each) => each[key]).filter((value) => !isScalar(value));
      const header = isAlone && isGrid(inner[0]) ? headerBeside(object) : undefined;
      if (header) found.push({ path: [...path, key], kind: "rows", fields: fieldsOf(header), count: sizeOf(inner[0]) });
      else if (inner.length) search(inner, [...path, key], within, found);
    }
  }
}

/** Whether the outer objects only wrap the inner ones, as the pages of an API's answer do. */
function unwraps(outer: Collection, inner: Collection): boolean {
  if (!identifies(inner) || isAboutOthers(nameOf(inner))) return false;
  if (!identifies(outer)) return isUsual(inner) || inner.fields.size >= outer.fields.size + 3;
  return outer.fields.size === 1 && inner.fields.size >= 3 && inner.fields.has("name");
}

function headersOf(object: JsonObject, prefix: string, depth: number): string[] {
  return Object.entries(object)
    .slice(0, 4 * SEARCHED)
    .flatMap(([key, value]) =>
      isObject(value) && depth ? headersOf(value, `${prefix}${key}.`, depth - 1) : prefix + key,
    );
}

function fieldsOf(headers: readonly unknown[]): Set<RecordField> {
  return new Set(
    [...new Set(headers)].flatMap((header) => (typeof header === "string" && guessField(header)?.field) || []),
  );
}

const sizeOf = (value: unknown): number => Object.keys(value as object).length;

function isGrid(rows: unknown): rows is unknown[][] {
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.some(isScalar);
  return Array.isArray(rows) && isRow(rows[0]) && rows.slice(0, SEARCHED).every(Array.isArray);
}

/** The names that go with a list of rows: `{"columns": ["name", "city"], "data": [["Acme", "Leeds"]]}`. */
export function headerBeside(object: JsonObject): string[] | undefined {
  const list = HEADER_LISTS.map((key) => object[key]).find(Array.isArray);
  const names = list?.map((column) => (isObject(column) ? (column.name ?? column.id ?? column.label) : column));
  return names?.map((name) => (isScalar(name) ? String(name ?? "") : ""));
}

/** `{"name": ["Acme", "Birch"]}`, or `{"name": {"0": "Acme", "1": "Birch"}}` as pandas writes by default. */
function holdsColumns(object: JsonObject): boolean {
  const columns = Object.values(object).slice(0, 4 * SEARCHED);
  if (!columns.length || columns.some(isScalar)) return false;
  const [first] = columns as object[];
  if (!Object.values(first).slice(0, SEARCHED).every(isScalar)) return false;
  // The last may be cut short.
  const whole = columns.slice(0, -1);
  if (Array.isArray(first))
    return (
      !columns.some(isGrid) &&
      columns.every((column) => Array.isArray(column)) &&
      whole.every((column) => sizeOf(column) === first.length) &&
      (fieldsOf(Object.keys(object)).size > 0 || !columns.some((column) => isObject((column as unknown[])[0])))
    );
  const index = Object.keys(first).slice(0, SEARCHED);
  if (!index.length || !whole.every((column) => index[0] in (column as object))) return false;
  return index.every((key) => /^\d+$/.test(key)) || fieldsOf(Object.keys(object)).size > fieldsOf(index).size;
}

/** `{"a1": {…}, "a2": {…}}`, or lists of like records under keys such as countries. */
function isKeyedById(object: JsonObject): boolean {
  const entries = Object.entries(object).slice(0, SEARCHED);
  if (entries.length < 2 && !/\d/.test(entries[0]?.[0] ?? "")) return false;
  if (entries.some(([key]) => USUAL_LISTS.test(key))) return false;
  const isLists = Array.isArray(entries[0][1]);
  const records = entries.map(([, value]) => (isLists && Array.isArray(value) ? value[0] : value)).filter(isObject);
  const usual = Object.keys(records[0] ?? {});
  const least = isLists ? usual.length * 0.8 : 1;
  const alike = records.filter((record) => usual.filter((key) => key in record).length >= least);
  return usual.length > 0 && alike.length > entries.length * (isLists ? 0.75 : 0.5);
}
