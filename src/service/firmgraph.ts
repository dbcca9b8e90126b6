import type { Writable } from "node:stream";
import { openWorkspace } from "../engine/local/stored-config.ts";
import type { Workspace } from "../engine/local/workspace.ts";
import type { Config, ConfigInput } from "../model/config.ts";
import type { DecisionFile } from "../model/decision-file.ts";
import type { Tier } from "../model/family.ts";
import type { Field } from "../model/fields.ts";
import type { Level } from "../model/group.ts";
import type { FeedEntity, Run } from "../store/changes.ts";
import { Connection, type OpenOptions } from "../store/connection.ts";
import { type Correction, type CorrectionOptions, decide, undo } from "./correct/decide.ts";
import { type Decision, decisionLog } from "./correct/log.ts";
import type { CorrectionRequest } from "./correct/requests.ts";
import { exportDecisions, type ImportSummary, importDecisions } from "./correct/transfer.ts";
import { evaluate, type LevelEvaluation } from "./evaluate/evaluate.ts";
import { readTruth } from "./evaluate/truth.ts";
import { type ExportName, type ExportOptions, exportTable } from "./export/export.ts";
import { familyQueue } from "./family/questions.ts";
import { type Family, type FamilySummary, findFamilies, getFamily } from "./family/views.ts";
import {
  configure,
  type DeleteSummary,
  deleteRecords,
  type RecordInput,
  removeSource,
  type UpsertSummary,
  upsert,
} from "./load/edit.ts";
import { type IngestOptions, type IngestSummary, ingest } from "./load/ingest.ts";
import type { LooseRecord } from "./load/loose-record.ts";
import { findRecord } from "./query/find.ts";
import { type Company, getCompany, getLocation, type Location } from "./query/groups.ts";
import {
  type Change,
  companyHistory,
  type FamilyChange,
  type Feed,
  type FeedRequest,
  familyFeed,
  type HistoryEntry,
  readFeed,
  runs,
} from "./query/history.ts";
import { type MatchResult, matchRecord } from "./query/match.ts";
import type { Page, PageRequest } from "./query/page.ts";
import { type ReviewQueue, reviewQueue } from "./query/review.ts";
import { type SearchRequest, search } from "./query/search.ts";
import { type Source, sourceList } from "./query/statistics.ts";
import { type CompanySummary, type RecordView, viewRecord } from "./query/views.ts";
import { type Explanation, why } from "./query/why.ts";
import { type RebuildOptions, type RebuildSummary, rebuild } from "./rebuild.ts";
import type { RunSummary, WriteOptions } from "./run.ts";
import { backup, type CheckResult, check } from "./safety.ts";
import { importFolder, type SparkImportSummary } from "./spark/import.ts";

/** A firmgraph database. Reads are synchronous and see only finished writes. Writes take turns. */
export class Firmgraph {
  readonly #reader: Connection;
  readonly #options: OpenOptions;
  #writer: Connection | undefined;
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    options: OpenOptions = {},
  ) {
    this.#options = options;
    this.#reader = new Connection(path, options);
  }

  ingest(paths: readonly string[], options: IngestOptions = {}): Promise<IngestSummary> {
    return this.#write((connection) => ingest(connection, paths, options));
  }

  /** Fills a new database from the folder that `firmgraph spark` wrote. */
  import(folder: string, options: WriteOptions = {}): Promise<SparkImportSummary> {
    return this.#write((connection) => importFolder(connection, folder, options));
  }

  upsert(source: string, records: readonly RecordInput[], options: WriteOptions = {}): Promise<UpsertSummary> {
    return this.#write((connection) => upsert(connection, source, records, options));
  }

  delete(records: readonly string[], options: WriteOptions = {}): Promise<DeleteSummary> {
    return this.#write((connection) => deleteRecords(connection, records, options));
  }

  removeSource(name: string, options: WriteOptions = {}): Promise<DeleteSummary> {
    return this.#write((connection) => removeSource(connection, name, options));
  }

  configure(config: ConfigInput, options: WriteOptions = {}): Promise<RunSummary> {
    return this.#write((connection) => configure(connection, config, options));
  }

  config(): Config {
    return this.#read(({ config }) => structuredClone(config));
  }

  sources(request: PageRequest = {}): Page<Source> {
    return this.#read(({ connection }) => sourceList(connection, request));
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

  /** By its id, or by one of its companies, locations or records. */
  family(id: string, request: PageRequest = {}): Family {
    return this.#read((workspace) => getFamily(workspace, id, request));
  }

  families(request: PageRequest & { query?: string } = {}): Page<FamilySummary> {
    return this.#read(({ connection }) => findFamilies(connection, request));
  }

  record(ref: string): RecordView {
    return this.#read((workspace) => viewRecord(workspace, findRecord(workspace, ref)));
  }

  why(a: string, b: string): Explanation {
    return this.#read((workspace) => why(workspace, a, b));
  }

  match(record: LooseRecord, options: { limit?: number } = {}): MatchResult {
    return this.#read((workspace) => matchRecord(workspace, record, "The record", options.limit ?? 5));
  }

  review(request?: PageRequest & { level?: Level }): ReviewQueue;
  review(request: PageRequest & { level?: Tier }): ReviewQueue<Tier>;
  review(request: PageRequest & { level?: Tier } = {}): ReviewQueue<Tier> {
    return this.#read((workspace) =>
      request.level === "family"
        ? familyQueue(workspace, request)
        : reviewQueue(workspace, { ...request, level: request.level }),
    );
  }

  merge(ids: readonly string[], options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "merge", ids }, options);
  }

  /** At the level "family", it takes the records' companies out of their family. */
  split(records: readonly string[], options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "split", records }, options);
  }

  confirm(a: string, b: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "confirm", a, b }, options);
  }

  /** With `sameFamily`, they are two companies, but of one family. */
  reject(a: string, b: string, options: CorrectionOptions & { sameFamily?: boolean } = {}): Promise<Correction> {
    return this.#decide({ kind: options.sameFamily ? "sameFamily" : "reject", a, b }, options);
  }

  setField(id: string, field: Field, value: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "setField", id, field, value }, options);
  }

  setParent(id: string, parent: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "setParent", id, parent }, options);
  }

  undo(decision: number, options: WriteOptions & { author?: string } = {}): Promise<Correction> {
    return this.#write((connection) => undo(connection, decision, options));
  }

  decisions(request: PageRequest = {}): Page<Decision> {
    return this.#read(({ connection }) => decisionLog(connection, request));
  }

  exportDecisions(): DecisionFile {
    return this.#read(({ connection }) => exportDecisions(connection));
  }

  importDecisions(file: unknown, options: WriteOptions & { supersede?: boolean } = {}): Promise<ImportSummary> {
    return this.#write((connection) => importDecisions(connection, file, options));
  }

  changes(request?: FeedRequest): Feed;
  changes(request: PageRequest & { entity?: FeedEntity }): Feed<Change | FamilyChange>;
  changes(request: PageRequest & { entity?: FeedEntity } = {}): Feed<Change | FamilyChange> {
    const { entity } = request;
    return this.#read((workspace) =>
      entity === "family" ? familyFeed(workspace, request) : readFeed(workspace, { ...request, entity }),
    );
  }

  history(id: string, request: PageRequest = {}): Page<HistoryEntry> {
    return this.#read((workspace) => companyHistory(workspace, id, request));
  }

  runs(request: PageRequest = {}): Page<Run> {
    return this.#read(({ connection }) => runs(connection, request));
  }

  async evaluate(
    truthFiles: readonly string[],
    options: { level?: Tier; errors?: number } = {},
  ): Promise<LevelEvaluation[]> {
    const truths = await Promise.all(truthFiles.map((file) => readTruth(file, options.level)));
    return this.#read((workspace) => evaluate(workspace, truths.flat(), options.errors ?? 10));
  }

  export(name: ExportName, destination: string | Writable, options: ExportOptions = {}): Promise<string[]> {
    return exportTable(this.path, name, destination, options);
  }

  check(options: Pick<WriteOptions, "onProgress"> = {}): Promise<CheckResult> {
    return check(this.#reader, options);
  }

  rebuild(options: RebuildOptions = {}): Promise<RebuildSummary> {
    return this.#write((connection) => rebuild(connection, options));
  }

  backup(path: string, options: { force?: boolean } = {}): Promise<void> {
    return backup(this.#reader, path, options.force === true);
  }

  close(): void {
    this.#writer?.close();
    this.#reader.close();
  }

  #read<T>(work: (workspace: Workspace) => T): T {
    return this.#reader.read(() => work(openWorkspace(this.#reader)));
  }

  #decide(request: CorrectionRequest, options: CorrectionOptions): Promise<Correction> {
    return this.#write((connection) => decide(connection, request, options));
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
