import { resolve } from "node:path";
import type { Writable } from "node:stream";
import { FirmgraphError } from "../model/errors.ts";
import type { Level } from "../model/group.ts";
import { listInputs } from "../read/open.ts";
import type { Run } from "../store/changes.ts";
import { Connection, type OpenOptions } from "../store/connection.ts";
import { delimitedText } from "../write/csv.ts";
import { writeChunks } from "../write/output.ts";
import { evaluate, type LevelEvaluation } from "./evaluate/evaluate.ts";
import { readTruth } from "./evaluate/truth.ts";
import { type ExportName, sheetOf } from "./export.ts";
import { type IngestOptions, type IngestSummary, ingest } from "./load/ingest.ts";
import { findRecord } from "./query/find.ts";
import { type Company, getCompany, getLocation, type Location } from "./query/groups.ts";
import { runs } from "./query/history.ts";
import type { Page, PageRequest } from "./query/page.ts";
import { type SearchRequest, search } from "./query/search.ts";
import { type CompanySummary, type RecordView, viewRecord } from "./query/views.ts";
import { type Explanation, why } from "./query/why.ts";
import { Workspace } from "./workspace.ts";

/** A firmgraph database. Reads are synchronous and see only finished writes. Writes take turns. */
export class Firmgraph {
  readonly #reader: Connection;
  #writer: Connection | undefined;
  #lastWrite: Promise<unknown> = Promise.resolve();
  readonly #options: OpenOptions;

  constructor(
    readonly path: string,
    options: OpenOptions = {},
  ) {
    this.#options = options;
    this.#reader = new Connection(path, options);
  }

  ingest(paths: readonly string[], options: IngestOptions = {}): Promise<IngestSummary> {
    return this.#write((connection) => ingest(connection, listInputs(paths, options.source), options));
  }

  search(request: SearchRequest): Page<CompanySummary> {
    return this.#read(({ connection }) => search(connection, request));
  }

  company(id: string, options: { limit?: number } = {}): Company {
    return this.#read((workspace) => getCompany(workspace, id, options.limit));
  }

  location(id: string, options: { limit?: number } = {}): Location {
    return this.#read((workspace) => getLocation(workspace, id, options.limit));
  }

  record(ref: string): RecordView {
    return this.#read((workspace) => viewRecord(workspace, findRecord(workspace, ref)));
  }

  why(a: string, b: string): Explanation {
    return this.#read((workspace) => why(workspace, a, b));
  }

  runs(request: PageRequest = {}): Page<Run> {
    return this.#read(({ connection }) => runs(connection, request));
  }

  async evaluate(
    truthFiles: readonly string[],
    options: { level?: Level; errors?: number } = {},
  ): Promise<LevelEvaluation[]> {
    const truths = await Promise.all(truthFiles.map((file) => readTruth(file, options.level)));
    return this.#read((workspace) => evaluate(workspace, truths.flat(), options.errors ?? 10));
  }

  async export(name: ExportName, destination: string | Writable, options: { raw?: boolean } = {}): Promise<void> {
    if (typeof destination === "string" && resolve(destination) === resolve(this.path)) {
      throw new FirmgraphError("USAGE", `${destination} is the database itself. Name another file.`);
    }
    const connection = new Connection(this.path);
    try {
      await connection.readSlowly(() =>
        writeChunks(delimitedText(sheetOf(connection, name), ",", options.raw === true), destination),
      );
    } finally {
      connection.close();
    }
  }

  close(): void {
    this.#writer?.close();
    this.#reader.close();
  }

  #read<T>(work: (workspace: Workspace) => T): T {
    return this.#reader.read(() => work(new Workspace(this.#reader)));
  }

  #write<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const result = this.#lastWrite.then(() => {
      this.#writer ??= new Connection(this.path, this.#options);
      return work(this.#writer);
    });
    this.#lastWrite = result.catch(() => {});
    return result;
  }
}
