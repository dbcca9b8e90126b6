import { sum } from "../../base/collections.ts";
import type { Tidiness } from "../../match/habits.ts";
import type { Config, SourceConfig } from "../../model/config.ts";
import type { DecisionFile } from "../../model/decision-file.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { AnyLevel } from "../../model/group.ts";
import { parseJson } from "../../read/json-text.ts";
import type { DetectedLayout } from "../../read/layout.ts";

/** What the user asks for: the content of job.json. */
export interface Job {
  readonly inputs: readonly string[];
  readonly out: string;
  readonly previous?: string;
  /** One source for all the inputs. */
  readonly source?: string;
  /** How every source is read. */
  readonly reading: SourceConfig;
  readonly config: Config;
  readonly decisions?: DecisionFile;
  readonly partitions?: number;
  readonly provenance?: boolean;
  readonly byCountry?: boolean;
  /** Tells this job's output from another's. */
  readonly id?: string;
  /** Do no work, and only report whether the job of this id has finished. */
  readonly isEnquiry?: boolean;
}

export interface JobLayout extends DetectedLayout {
  readonly source: string;
  /** Its ids only count the rows, so tomorrow the same id may be another business's. */
  readonly isNumbered: boolean;
}

/** What every task is told. None of it grows with the records. */
export interface Setup {
  readonly config: Config;
  /** A decision's number is its place in this list, from 1. */
  readonly decisions: DecisionFile["decisions"];
  readonly layouts: readonly JobLayout[];
  readonly partitions: number;
  readonly provenance: boolean;
  /** The tidiness that was found of each source. */
  readonly habits: readonly (readonly [source: string, tidiness: Tidiness])[];
  /** Some record or file states a parent. */
  readonly hasClaims: boolean;
  /** One more than that of the job whose ids it keeps. */
  readonly run: number;
}

export const MANIFEST = "firmgraph.json";
export const MANIFEST_VERSION = 1;
/** The folder of the output that holds what `import` and `--previous` read. */
export const STATE = "state";

export interface Totals {
  readonly records: number;
  readonly companies: number;
  readonly locations: number;
  readonly families: number;
  readonly rejects: number;
}

/** Written beside the tables. */
export interface Manifest extends Pick<Setup, "config" | "decisions" | "layouts" | "partitions">, Totals {
  readonly format: "firmgraph-spark";
  readonly version: number;
  /** The `resolverStamp` of the executors. */
  readonly stamp: string;
  readonly sources: readonly string[];
  /** As in `Setup`. Outputs of earlier releases lack it. */
  readonly run?: number;
  /** Above every id that this run or an earlier one has given. */
  readonly nextIds: Readonly<Record<AnyLevel, number>>;
  /** The folders, under `STATE`, of each channel that is kept. */
  readonly state: Readonly<Record<string, readonly string[]>>;
  readonly warnings: readonly string[];
  readonly job?: string;
  /** For each folder of the output, what its part files come to. Outputs of earlier releases lack it. */
  readonly parts?: Readonly<Record<string, Parts>>;
}

export type Parts = readonly [files: number, bytes: number];

export function countParts(files: readonly { inner: string; size: number }[]): Parts {
  const parts = files.filter(({ inner }) => /(^|[\\/])part-[^\\/]*\.parquet$/.test(inner));
  return [parts.length, sum(parts.map(({ size }) => size))];
}

export function notWhole(folder: string, fault: string): FirmgraphError {
  return new FirmgraphError("BAD_INPUT", `${folder} is not whole: ${fault}. Copy all of it from the cluster again.`);
}

/** `found` is what `folder` holds now under `inner`. */
export function requireParts({ parts }: Manifest, folder: string, inner: string, found: Parts): void {
  const written = parts?.[inner] ?? found;
  const inWords = ([files, bytes]: Parts): string => `${files} files of ${bytes} bytes`;
  if (inWords(written) !== inWords(found))
    throw notWhole(folder, `${inner} has ${inWords(found)}, and the job wrote ${inWords(written)}`);
}

/** `text` is that of the folder's manifest, if it has one. */
export function parseManifest(text: string | null, folder: string): Manifest {
  const manifest = parseJson(text ?? "") as Partial<Manifest> | undefined;
  if (manifest?.format !== "firmgraph-spark") {
    const fault = `${folder} is not the output of "firmgraph spark": it has no ${MANIFEST} that can be read`;
    throw new FirmgraphError("BAD_INPUT", `${fault}. Name the folder that was given as --out to a job that finished.`);
  }
  if (manifest.version !== MANIFEST_VERSION)
    throw new FirmgraphError("BAD_INPUT", `${folder} was written by a later release. Upgrade firmgraph.`);
  return manifest as Manifest;
}

export function requireSparkSettings({ match }: Config): void {
  if (!match.semantic) return;
  throw new FirmgraphError(
    "BAD_CONFIG",
    "The setting match.semantic cannot work on Spark: its vectors are kept in a database. Take it out of the configuration.",
  );
}
