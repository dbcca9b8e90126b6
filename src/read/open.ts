import { readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { groupBy } from "../model/collections.ts";
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { unreadable } from "./bytes.ts";
import { openCsv } from "./csv.ts";
import type { Table } from "./table.ts";

const EXTENSIONS = /(\.(csv|tsv|tab|psv|txt))?(\.gz)?$/i;
const TABLE_FILE = /^[^._~].*\.(csv|tsv|tab|psv)(\.gz)?$/i;

export interface InputFile {
  readonly path: string;
  /** What messages and rejects call the file. */
  readonly label: string;
  readonly source: string;
}

export function openTable({ path, label }: InputFile, options: SourceConfig): Promise<Table> {
  return openCsv(path, label, options);
}

export function sourceNameOf(fileName: string): string {
  return (basename(fileName).replace(EXTENSIONS, "") || basename(fileName)).replaceAll(":", "_").slice(0, 100);
}

/** The files behind some paths. Each is its own source, unless `source` names one for all of them. */
export function listInputs(paths: readonly string[], source?: string): InputFile[] {
  const unique = new Map(paths.flatMap(filesAt).map((path) => [resolve(path), path]));
  const inputs = [...unique.values()].map((path) => ({
    path,
    label: basename(path),
    source: source ?? sourceNameOf(path),
  }));
  const clash = source
    ? undefined
    : [...groupBy(inputs, (input) => input.source).values()].find((alike) => alike.length > 1);
  if (clash) {
    throw new FirmgraphError(
      "USAGE",
      `${clash[0].path} and ${clash[1].path} would both be the source "${clash[0].source}".\n` +
        "Load them one at a time with --source NAME, or together with one --source if they are parts of one list.",
    );
  }
  return inputs;
}

function filesAt(path: string): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path).filter((name) => TABLE_FILE.test(name) && statSync(join(path, name)).isFile());
  } catch (cause) {
    throw unreadable(path, cause);
  }
  if (!names.length)
    throw new FirmgraphError("BAD_INPUT", `The folder ${path} holds no CSV or TSV file. Name the files to load.`);
  return names.sort().map((name) => join(path, name));
}
