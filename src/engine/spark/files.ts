// Finds a job's files, and has their bytes fetched.
import { basename } from "node:path/posix";
import { groupBy } from "../../base/collections.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { ByteRange } from "../../read/bytes.ts";
import {
  type Found,
  partOf,
  requireDistinctSources,
  skipWarnings,
  sortFolder,
  sourceNameOf,
} from "../../read/folders.ts";
import type { ListedFile } from "./driver.ts";
import type { Flow } from "./flow.ts";
import type { Job } from "./job.ts";
import { fetch, type Placing } from "./steps/fetch.ts";

export interface JobFile extends Omit<Found, "path">, Omit<ListedFile, "inner"> {
  readonly isNamed: boolean;
}

export interface FetchedFile extends JobFile {
  /** Its place among the job's files. */
  readonly file: number;
  /** In order. With `size` they tell of the bytes as they were fetched: unpacked, and with no byte order mark. */
  readonly pieces: readonly Placing[];
}

const BYTE_ORDER_MARK = 3;

export async function findFiles({ driver }: Flow, { inputs, source }: Job, warnings: string[]): Promise<JobFile[]> {
  const found = new Map<string, JobFile>();
  for (const pattern of inputs) {
    const matches = await driver.list({ pattern });
    if (!matches.length) throw new FirmgraphError("NOT_FOUND", `${pattern} does not exist. Check the path.`);
    for (const { path, files } of matches)
      for (const file of tablesAt(path, files, warnings)) found.set(file.uri, file);
  }
  const files = [...found.values()];
  if (!source) requireDistinctSources(files);
  return source ? files.map((file) => ({ ...file, source, isNamed: true })) : files;
}

function tablesAt(path: string, files: readonly ListedFile[], warnings: string[]): JobFile[] {
  const name = basename(path);
  const plain = (label: string, origin: string): Omit<JobFile, keyof ListedFile> => ({
    label,
    source: sourceNameOf(label),
    origin,
    isNamed: false,
  });
  if (files[0]?.inner === "") {
    if (/^[._]/.test(name))
      throw new FirmgraphError(
        "BAD_INPUT",
        `Spark passes over ${name}, for the first character of its name. Rename it.`,
      );
    return [{ ...files[0], ...plain(name, path) }];
  }
  const byName = new Map(files.map((file) => [file.inner, file]));
  const entries = groupBy(sortFolder([...byName.keys()]), ({ kind }) => kind === "table");
  const [tables, skipped] = [true, false].map((isTable) => entries.get(isTable)?.map(({ inner }) => inner) ?? []);
  warnings.push(...skipWarnings(name, tables.length, skipped));
  return tables.map((inner) => {
    const part = partOf(name, path, inner);
    return {
      ...(byName.get(inner) as ListedFile),
      ...(part ? { ...part, isNamed: true } : plain(inner, `${path}/${inner}`)),
    };
  });
}

/** Spark and Hadoop do not escape an address alike. */
function plainUri(uri: string): string {
  return decodeURIComponent(uri).replace(/:\/+/, ":/");
}

export async function fetchFiles(flow: Flow, files: readonly JobFile[], pieceBytes: number): Promise<FetchedFile[]> {
  const reports = await flow.run(fetch, { pieceBytes }, { files: files.map(({ uri }) => uri) });
  const byUri = groupBy(reports.flat(), ({ uri }) => plainUri(uri));
  return files.map((own, file) => {
    const fetched = (byUri.get(plainUri(own.uri)) ?? []).sort((a, b) => a.split - b.split);
    const total = fetched.reduce((sum, { bytes }) => sum + bytes, 0);
    // The last line was given a line feed, whether or not it had one.
    const size = total === own.size && !own.isPacked ? total : Math.max(total - 1, 0);
    if (!own.isPacked && (size > own.size || size < own.size - BYTE_ORDER_MARK - 1))
      throw new FirmgraphError("BAD_INPUT", `${own.label} changed while it was read. Run the job again.`);
    let start = 0;
    const pieces = fetched.map(({ id, bytes }): Placing => {
      start += bytes;
      return [id, file, start - bytes, Math.min(start, size) - start + bytes];
    });
    return { ...own, file, size, pieces };
  });
}

export function piecesIn({ pieces }: FetchedFile, ranges: readonly ByteRange[]): Placing[] {
  return pieces.filter(([, , start, bytes]) =>
    ranges.some((range) => start < range.end && start + bytes > range.start),
  );
}
