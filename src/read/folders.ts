// What the names in a folder or an archive say: which files are tables, and of which source.
import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { groupBy } from "../base/collections.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { InputFile } from "./open.ts";

const KNOWN = "csv|tsv|tab|psv|json|jsonl|ndjson|geojson|parquet|xlsx|xlsm|xlsb|xls|ods|iif|zip";
const EXTENSIONS = new RegExp(`((\\.(snappy|gz|zstd))?\\.(${KNOWN}|txt))?(\\.gz)?$`, "i");
const TABLE_FILE = new RegExp(`\\.(${KNOWN})(\\.gz)?$`, "i");
const TEXT_FILE = /\.(txt|dat)(\.gz)?$/i;
/** Beside `crm.csv`, `crm.xls` is most likely what it was saved from. */
export const SECOND_CHOICE = /\.(txt|xls|xlsb|ods)(\.gz)?$/i;
export const PART_FILE = /^part[-_.](r-|m-)?\d+/;
export const PARTITION = /^([^=]+)=(.*)$/;
/** Hidden files, Spark's markers, Excel's lock files and macOS's resource forks. */
const SKIPPED = /(^|\/)([._][^/]*|~\$[^/]*)(\/|$)/;

const SHOWN_SKIPPED = 50;

export function sourceNameOf(fileName: string): string {
  return (basename(fileName).replace(EXTENSIONS, "") || basename(fileName)).replaceAll(":", "_").slice(0, 100);
}

/** `origin` is equal for the parts of one list. */
export type Found = InputFile & { readonly origin: string };

export function requireDistinctSources(found: readonly Pick<Found, "source" | "origin">[]): void {
  for (const [source, files] of groupBy(found, (file) => file.source)) {
    const [first, second] = new Set(files.map(({ origin }) => origin));
    if (second === undefined) continue;
    throw new FirmgraphError(
      "USAGE",
      `${first} and ${second} would both be the source "${source}".\n` +
        "Load them one at a time with --source NAME, or together with one --source if they are parts of one list.",
    );
  }
}

/** The files that are not hidden, in order. A "text" may be a table, or a note about the tables beside it. */
export function sortFolder(paths: readonly string[]): { inner: string; kind: "table" | "text" | "other" }[] {
  const visible = paths.filter((inner) => !SKIPPED.test(inner)).sort();
  const isKnown = (inner: string): boolean =>
    !inner.endsWith("/") && (TABLE_FILE.test(inner) || PART_FILE.test(basename(inner)));
  const firstChoices = new Set(
    visible.flatMap((inner) => (isKnown(inner) && !SECOND_CHOICE.test(inner) ? inner.replace(EXTENSIONS, "") : [])),
  );
  return visible.map((inner) => {
    const isCopy = SECOND_CHOICE.test(inner) && firstChoices.has(inner.replace(EXTENSIONS, ""));
    if (isCopy || !(isKnown(inner) || TEXT_FILE.test(inner))) return { inner, kind: "other" };
    return { inner, kind: isKnown(inner) || visible.length === 1 ? "table" : "text" };
  });
}

/** Part files are together one source, named after their folder. Nothing for any other file. */
export function partOf(name: string, origin: string, inner: string): Omit<Found, "path"> | undefined {
  const folders = inner.split("/").slice(0, -1);
  if (!PART_FILE.test(basename(inner)) && !folders.some((folder) => PARTITION.test(folder))) return undefined;
  const home = folders.filter((folder) => !PARTITION.test(folder));
  const source = sourceNameOf(home.at(-1) ?? name);
  return { label: inner, source, origin: [origin, ...home].join("/"), partition: partitionOf(folders) };
}

/** Refuses a folder with no table. */
export function skipWarnings(name: string, tables: number, skipped: readonly string[]): string[] {
  const names = skipped.slice(0, SHOWN_SKIPPED).join(", ");
  const list = skipped.length > SHOWN_SKIPPED ? `${names} and ${skipped.length - SHOWN_SKIPPED} more` : names;
  if (tables) return list ? [`${name}: skipped ${list}. To load a table among them, name it.`] : [];
  throw new FirmgraphError(
    "BAD_INPUT",
    `${name} holds no CSV, TSV, JSON, Parquet or workbook file${list && ` (found: ${list})`}. Name the files to load.`,
  );
}

function partitionOf(folders: readonly string[]): Record<string, string> {
  const unescaped = (text: string): string =>
    text.replace(/(%[0-9a-f]{2})+/gi, (codes) => {
      const bytes = Buffer.from(codes.replaceAll("%", ""), "hex");
      return isUtf8(bytes) ? bytes.toString() : codes;
    });
  const pairs = folders.flatMap((folder) => {
    const [, column, value] = PARTITION.exec(folder) ?? [];
    return column ? [[unescaped(column), value === "__HIVE_DEFAULT_PARTITION__" ? "" : unescaped(value)]] : [];
  });
  return Object.fromEntries(pairs);
}
