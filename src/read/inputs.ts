import { createWriteStream, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { FirmgraphError } from "../model/errors.ts";
import { IDENTIFYING_FIELDS } from "../model/fields.ts";
import { openBytes, readMagic, unreadable } from "./bytes.ts";
import {
  type Found,
  PART_FILE,
  PARTITION,
  partOf,
  requireDistinctSources,
  SECOND_CHOICE,
  skipWarnings,
  sortFolder,
  sourceNameOf,
} from "./folders.ts";
import { detectMapping } from "./mapping.ts";
import { type InputFile, openTable } from "./open.ts";
import { isPostgres } from "./postgres/address.ts";

export type { InputFile };

/** A path to load: a file, a folder, a zip archive, a PostgreSQL address, or `-` for standard input. `name` stands for the path's own name. */
export type Input = string | { readonly path: string; readonly name: string };

/**
 * Hands `work` the tables behind some inputs, and a warning for each folder or archive that holds something else.
 * Each table is its own source, unless `source` names one for all of them.
 */
export async function withInputs<T>(
  inputs: readonly Input[],
  source: string | undefined,
  work: (files: InputFile[], warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  const finder = new TableFinder();
  try {
    const named = inputs.map((input) =>
      typeof input === "string" ? { path: input, name: input === "-" ? "stdin" : basename(resolve(input)) } : input,
    );
    const found: Found[] = [];
    for (const { path, name } of new Map(
      named.map((input) => [isPostgres(input.path) ? input.path : resolve(input.path), input]),
    ).values())
      found.push(...(await finder.find(path, name)));
    if (!source) requireDistinctSources(found);
    const tables = new Set(found.map(({ origin }) => origin)).size;
    if (source && named.length === 1 && tables > 1)
      finder.warnings.push(`${named[0].name} holds ${tables} tables, and all were read as the one source "${source}".`);
    const files = found.map(({ origin: _, ...file }) => ({ ...file, source: source ?? file.source }));
    return await work(files, finder.warnings);
  } finally {
    finder.clear();
  }
}

/** Finds tables, and copies to a temporary folder those that cannot be read where they are. */
class TableFinder {
  readonly warnings: string[] = [];
  private folder: string | undefined = undefined;
  private copies = 0;

  async find(given: string, name: string): Promise<Found[]> {
    if (isPostgres(given)) {
      const file = await (await import("./postgres/download.ts")).download(given, (lines) => this.copy(lines));
      return [{ ...file, origin: file.label }];
    }
    let path = given === "-" ? await this.copy(process.stdin) : given;
    const kind = kindOf(path);
    if (kind === "folder") return this.findAll(name, given, filesUnder(path), async (inner) => join(path, inner));
    if (kind === "pipe") path = await this.copy((await openBytes(path, name)).chunks);
    const magic = await readMagic(path, name);
    if (magic === "packed") return this.find(await this.copy((await openBytes(path, name)).chunks), name);
    const archived = magic === "zip" ? await this.findInZip(path, name) : undefined;
    return archived ?? [{ path, label: name, source: sourceNameOf(name), origin: given }];
  }

  clear(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private async findInZip(path: string, name: string): Promise<Found[] | undefined> {
    const { withZip, workbookKind } = await import("./zip.ts");
    return withZip(path, name, async (entries) => {
      if (workbookKind(entries)) return undefined;
      const byName = new Map(entries.map((entry) => [entry.name, entry]));
      const nested = entries.find((entry) => /\.zip$/i.test(entry.name));
      if (nested)
        throw new FirmgraphError("BAD_INPUT", `${name} holds another zip archive, ${nested.name}. Unpack it first.`);
      const extract = async (inner: string): Promise<string> =>
        this.copy(await (byName.get(inner) as (typeof entries)[number]).open());
      return this.findAll(
        name,
        name,
        [...byName.keys()].filter((inner) => !inner.endsWith("/")),
        extract,
        true,
      );
    });
  }

  /** The tables among the files of a folder or an archive. Part files are together one source, named after their folder. */
  private async findAll(
    name: string,
    origin: string,
    paths: readonly string[],
    pathOf: (inner: string) => Promise<string>,
    isArchive = false,
  ): Promise<Found[]> {
    const found: Found[] = [];
    const skipped: string[] = [];
    const entries = sortFolder(paths);
    const hasTables = entries.some(({ inner, kind }) => kind === "table" && !SECOND_CHOICE.test(inner));
    for (const { inner, kind } of entries) {
      const path = kind === "other" ? undefined : await pathOf(inner);
      if (!path || (kind === "text" && !(await holdsTable(path, inner, hasTables)))) {
        skipped.push(inner);
        continue;
      }
      const part = partOf(name, origin, inner);
      if (part) found.push({ path, ...part });
      else if (isArchive) found.push({ path, label: inner, source: sourceNameOf(inner), origin: `${origin}/${inner}` });
      else found.push(...(await this.find(path, inner)));
    }
    this.warnings.push(...skipWarnings(name, found.length, skipped));
    return found;
  }

  private async copy(bytes: AsyncIterable<Uint8Array | string>): Promise<string> {
    this.folder ??= mkdtempSync(join(tmpdir(), "firmgraph-input-"));
    const path = join(this.folder, String(++this.copies));
    await pipeline(bytes, createWriteStream(path));
    return path;
  }
}

/** Prose has no header that names a field, and its lines do not split evenly. Beside other tables, one must list businesses. */
async function holdsTable(path: string, label: string, hasOthers: boolean): Promise<boolean> {
  try {
    const { columns, sample, close } = await openTable({ path, label, source: "" }, {});
    close();
    const isShort = columns.every((column) => column.split(" ").length < 5);
    const mapping = detectMapping(columns, sample);
    const isOfBusinesses = IDENTIFYING_FIELDS.some((field) => mapping[field]);
    return sample.length > 0 && isShort && (isOfBusinesses || (!hasOthers && columns.length > 1 && sample.length > 1));
  } catch (error) {
    if (error instanceof FirmgraphError) return false;
    throw error;
  }
}

function kindOf(path: string): "folder" | "file" | "pipe" {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? "folder" : stats.isFile() ? "file" : "pipe";
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

/** A folder's own files, and those of the folders in it that Spark wrote. Any other folder is given as `name/`. */
function filesUnder(folder: string, depth = 0): string[] {
  return readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats ? [name] : [];
    const isSparks =
      PARTITION.test(name) ||
      (depth === 0 && readdirSync(join(folder, name)).some((inner) => PART_FILE.test(inner) || PARTITION.test(inner)));
    return isSparks && depth < 8
      ? filesUnder(join(folder, name), depth + 1).map((inner) => `${name}/${inner}`)
      : [`${name}/`];
  });
}
