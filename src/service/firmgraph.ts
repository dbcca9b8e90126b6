import type { Writable } from "node:stream";
import { openWorkspace } from "../engine/local/stored-config.ts";
import type { Workspace } from "../engine/local/workspace.ts";
import type { Config, ConfigInput } from "../model/config.ts";
import type { SharedField } from "../model/decision.ts";
import type { DecisionFile } from "../model/decision-file.ts";
import type { Field } from "../model/fields.ts";
import type { AnyLevel, Level } from "../model/group.ts";
import type { FeedEntity } from "../store/changes.ts";
import { Connection, type OpenOptions } from "../store/connection.ts";
import type { Run } from "../store/runs.ts";
import { FILTER_NAMES } from "../store/search.ts";
import { type AttachOptions, type AttachSummary, attach, detach } from "./attach/attach.ts";
import { type QueryResult, query } from "./attach/sql.ts";
import type { Audit, AuditAnswer, AuditOptions } from "./audit/audit.ts";
import { answerAudit, readAudit, startAudit } from "./audit/audit.ts";
import { addAliases, readAliases } from "./correct/alias-list.ts";
import { type Correction, type CorrectionOptions, decide, type UndoOptions, undo } from "./correct/decide.ts";
import { type Decision, decisionLog } from "./correct/log.ts";
import type { CorrectionRequest } from "./correct/requests.ts";
import { exportDecisions, type ImportOptions, type ImportSummary, importDecisions } from "./correct/transfer.ts";
import { evaluate, type LevelEvaluation } from "./evaluate/evaluate.ts";
import { readTruth } from "./evaluate/truth.ts";
import { type ExportName, type ExportOptions, exportQueue, exportTable } from "./export/export.ts";
import { type Family, type FamilySummary, findFamilies, getFamily } from "./family/views.ts";
import { type MatchFileOptions, type MatchFileSummary, matchFile } from "./files/match-file.ts";
import { type EraseOptions, type EraseSummary, erase } from "./history/erase.ts";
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
} from "./history/feed.ts";
import { type RollbackSummary, rollback } from "./history/rollback.ts";
import { type Training, type TrainOptions, train } from "./learn/train.ts";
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
import { type Company, getCompany, getLocation, type Location, listLocations } from "./query/groups.ts";
import { type MatchResult, matchRecord } from "./query/match.ts";
import type { Page, PageRequest } from "./query/page.ts";
import type { PlaceFilter } from "./query/place-filter.ts";
import type { SearchHit } from "./query/search.ts";
import { type SearchRequest, search } from "./query/search.ts";
import { type Source, sourceList } from "./query/statistics.ts";
import { strayKeyWarnings } from "./query/stray-keys.ts";
import { type LocationSummary, type RecordView, viewRecord } from "./query/views.ts";
import { type Explanation, why } from "./query/why.ts";
import { type RebuildOptions, type RebuildSummary, rebuild } from "./rebuild.ts";
import { type Report, type ReportName, type ReportRequest, report } from "./report/report.ts";
import { type Answer, answer, skip } from "./review/answer.ts";
import type { AnswersSummary } from "./review/import-answers.ts";
import { importAnswers } from "./review/import-answers.ts";
import { type Cause, causesOf, FILTER_KEYS, type QueueFilter, type ReviewQueue, reviewQueue } from "./review/queue.ts";
import type { RunSummary, WriteOptions } from "./run.ts";
import { backup, type CheckResult, check } from "./safety.ts";
import { importFolder, type SparkImportSummary } from "./spark/import.ts";

function warnOfStrayKeys(request: object, known: readonly string[]): void {
  for (const warning of strayKeyWarnings(request, [...known, "cursor", "limit"]))
    process.emitWarning(warning, "FirmgraphWarning");
}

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

  /** Takes back a load, an upsert, a deletion or the removal of a source, by its id among the `runs`. */
  rollback(run: number, options: WriteOptions = {}): Promise<RollbackSummary> {
    return this.#write((connection) => rollback(connection, run, options));
  }

  /** Deletes records with all that the file keeps of them, and keeps their rows out of later loads. */
  erase(records: readonly string[], options: EraseOptions = {}): Promise<EraseSummary> {
    return this.#write((connection) => erase(connection, records, options));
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

  search(request: SearchRequest): Page<SearchHit> {
    warnOfStrayKeys(request, ["query", ...FILTER_NAMES]);
    return this.#read((workspace) => search(workspace, request));
  }

  company(id: string, options: { limit?: number } = {}): Company {
    return this.#read((workspace) => getCompany(workspace, id, options.limit));
  }

  location(id: string, options: { limit?: number } = {}): Location {
    return this.#read((workspace) => getLocation(workspace, id, options.limit));
  }

  /** A company's locations, or those at a place. */
  locations(company: string, request: PageRequest & PlaceFilter = {}): Page<LocationSummary> {
    warnOfStrayKeys(request, ["place", "city", "country"]);
    return this.#read((workspace) => listLocations(workspace, company, request));
  }

  /** By its id, or by one of its companies, locations or records. */
  family(id: string, request: PageRequest = {}): Family {
    return this.#read((workspace) => getFamily(workspace, id, request));
  }

  families(request: PageRequest & { query?: string } = {}): Page<FamilySummary> {
    warnOfStrayKeys(request, ["query"]);
    return this.#read((workspace) => findFamilies(workspace, request));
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

  /** Writes the file's own rows, in order, with what is known of each. It stores nothing. */
  matchFile(path: string, destination: string | Writable, options: MatchFileOptions = {}): Promise<MatchFileSummary> {
    return matchFile(this.path, path, destination, options);
  }

  review(request?: PageRequest & QueueFilter<Level>): ReviewQueue;
  review(request: PageRequest & QueueFilter): ReviewQueue<AnyLevel>;
  review(request: PageRequest & QueueFilter = {}): ReviewQueue<AnyLevel> {
    warnOfStrayKeys(request, FILTER_KEYS);
    return this.#read((workspace) => reviewQueue(workspace, request));
  }

  /** The values that several waiting questions have in common, each with those questions. */
  causes(request: PageRequest & QueueFilter = {}): Page<Cause> {
    warnOfStrayKeys(request, FILTER_KEYS);
    return this.#read((workspace) => causesOf(workspace, request));
  }

  answer(
    questions: readonly string[],
    reply: Answer,
    options: Omit<CorrectionOptions, "level"> = {},
  ): Promise<Correction> {
    return this.#write((connection) => answer(connection, questions, reply, options));
  }

  /** Writes the questions that wait as a spreadsheet, with a column for each answer. */
  exportQueue(
    destination: string | Writable,
    options: QueueFilter & Pick<ExportOptions, "format" | "raw"> = {},
  ): Promise<void> {
    return exportQueue(this.path, destination, options);
  }

  /** Takes the answers of such a spreadsheet, or of one from `matchFile` with `review`, as decisions. */
  importAnswers(path: string, options: Omit<CorrectionOptions, "level"> = {}): Promise<AnswersSummary> {
    return this.#write((connection) => importAnswers(connection, path, options));
  }

  /** Draws a random sample of pairs of records, in place of any earlier one. */
  startAudit(options: AuditOptions = {}): Promise<Audit> {
    return this.#write((connection) => startAudit(connection, options));
  }

  /** The estimates so far, and the next questions. Null if no sample has been drawn. */
  audit(options: { limit?: number } = {}): Audit | null {
    return this.#read((workspace) => readAudit(workspace, options.limit));
  }

  /** Null takes an answer back. */
  answerAudit(questions: readonly string[], reply: AuditAnswer): Promise<Audit> {
    return this.#write((connection) => answerAudit(connection, questions, reply));
  }

  /** Puts questions aside, or with `undo` back in the queue. */
  skip(questions: readonly string[], options: { undo?: boolean } = {}): Promise<void> {
    return this.#write((connection) => skip(connection, questions, options.undo));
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

  /** Keeps two records or groups apart for good, whether they are together now or not. */
  separate(a: string, b: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "separate", a, b }, options);
  }

  /** From now on no record has the value: it is neither evidence nor shown. `country` helps to read a phone or a number. */
  ignore(
    field: SharedField,
    value: string,
    options: CorrectionOptions & { country?: string } = {},
  ): Promise<Correction> {
    return this.#decide({ kind: "ignore", field, value, country: options.country }, options);
  }

  /** From now on the two names mean the same, in loads, matches and search. */
  alias(name: string, other: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "alias", name, other }, options);
  }

  /** The same for each row of a file, whose first two columns hold the names. */
  importAliases(path: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#write(async (connection) => addAliases(connection, await readAliases(path), options));
  }

  setField(id: string, field: Field, value: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "setField", id, field, value }, options);
  }

  setParent(id: string, parent: string, options: CorrectionOptions = {}): Promise<Correction> {
    return this.#decide({ kind: "setParent", id, parent }, options);
  }

  undo(decision: number, options: UndoOptions = {}): Promise<Correction> {
    return this.#write((connection) => undo(connection, decision, options));
  }

  decisions(request: PageRequest = {}): Page<Decision> {
    return this.#read(({ connection }) => decisionLog(connection, request));
  }

  exportDecisions(): DecisionFile {
    return this.#read(({ connection }) => exportDecisions(connection));
  }

  importDecisions(file: unknown, options: ImportOptions = {}): Promise<ImportSummary> {
    return this.#write((connection) => importDecisions(connection, file, options));
  }

  changes(request?: FeedRequest): Feed;
  changes(request: PageRequest & { entity?: FeedEntity }): Feed<Change | FamilyChange>;
  changes(request: PageRequest & { entity?: FeedEntity } = {}): Feed<Change | FamilyChange> {
    warnOfStrayKeys(request, ["entity"]);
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
    options: { level?: AnyLevel; errors?: number } = {},
  ): Promise<LevelEvaluation[]> {
    const truths = await Promise.all(truthFiles.map((file) => readTruth(file, options.level)));
    return this.#read((workspace) => evaluate(workspace, truths.flat(), options.errors ?? 10));
  }

  train(options: TrainOptions = {}): Promise<Training> {
    return this.#write((connection) => train(connection, options));
  }

  report(name: ReportName, options: Omit<ReportRequest, "name"> = {}): Report {
    return report(this.#reader, { ...options, name });
  }

  attach(path: string, options: AttachOptions = {}): Promise<AttachSummary> {
    return this.#write((connection) => attach(connection, path, options));
  }

  detach(name: string, options: WriteOptions = {}): Promise<void> {
    return this.#write((connection) => detach(connection, name, options));
  }

  /** Runs one SELECT over the views that `firmgraph sql` lists. */
  sql(select: string): Promise<QueryResult> {
    return query(this.#reader, select);
  }

  /** To a file, a stream or a PostgreSQL address, which alone takes several tables. */
  export(
    name: ExportName | readonly ExportName[],
    destination: string | Writable,
    options: ExportOptions = {},
  ): Promise<string[]> {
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
