import type { Heading } from "../steps/tables.ts";

export interface ListedFile {
  readonly uri: string;
  /** Its path within the folder that was listed, or "" if the file itself was named. */
  readonly inner: string;
  readonly size: number;
  /** Spark unpacks it, by the ending of its name. */
  readonly isPacked: boolean;
}

export interface Stage {
  readonly step: string;
  /** The names of shared files: the setup, and what the step is given. */
  readonly setup: string;
  readonly given: string;
  readonly tasks: number;
  /** Folders of messages. Each goes to its address modulo `tasks`, or else to each task that `routes` pairs it with. */
  readonly inputs: readonly { readonly channel: string; readonly folders: readonly string[] }[];
  readonly routes?: readonly (readonly [address: number, task: number])[];
  /** In place of `inputs`: files, which are read as lines in Spark's own splits. */
  readonly files?: readonly string[];
  /** It gets a folder `channel=NAME` for each channel that is written. */
  readonly output: string;
}

/** What is asked of Spark. spark/driver.py does it, and knows nothing of businesses. */
export interface Driver {
  settings(): Promise<{ parallelism: number; splitBytes: number }>;
  /** Each path that a pattern matches, with the files that it is or holds. */
  list(request: { pattern: string }): Promise<{ path: string; files: ListedFile[] }[]>;
  /** Puts a file into the working folder of every task. */
  share(request: { name: string; text: string }): Promise<void>;
  /** Returns the channels that were written, and the payloads of the channel `REPORTS`. */
  run(stage: Stage): Promise<{ channels: string[]; reports: string[] }>;
  /** Turns messages, each a row, into Parquet. */
  table(
    request: Heading & { folders: readonly string[]; whole: readonly string[]; by: string | null; output: string },
  ): Promise<void>;
  exists(request: { path: string }): Promise<boolean>;
  read(request: { path: string }): Promise<string | null>;
  write(request: { path: string; text: string }): Promise<void>;
  move(request: { path: string; to: string }): Promise<void>;
  remove(request: { path: string }): Promise<void>;
}

export const REPORTS = "reports";
