// The writes and long reads that the server hands to its worker threads. Their arguments and results are plain data.

import { z } from "zod";
import type { ProgressListener } from "../engine/local/resolve/change-set.ts";
import { openWorkspace } from "../engine/local/stored-config.ts";
import type { SourceConfig } from "../model/config.ts";
import { SHARED_FIELDS } from "../model/decision.ts";
import { FIELDS } from "../model/fields.ts";
import type { Input } from "../read/inputs.ts";
import { type AttachOptions, attach } from "../service/attach/attach.ts";
import type { AuditAnswer, AuditOptions } from "../service/audit/audit.ts";
import { answerAudit, startAudit } from "../service/audit/audit.ts";
import { type CorrectionOptions, decide, type UndoOptions, undo } from "../service/correct/decide.ts";
import { MAX_FIELD_VALUE_LENGTH } from "../service/correct/field-value.ts";
import { type DedupeOptions, dedupe } from "../service/files/dedupe.ts";
import { type MatchFileOptions, matchFile } from "../service/files/match-file.ts";
import { type EraseOptions, erase } from "../service/history/erase.ts";
import { rollback } from "../service/history/rollback.ts";
import { type TrainOptions, train } from "../service/learn/train.ts";
import { deleteRecords, type RecordInput, removeSource, upsert } from "../service/load/edit.ts";
import { type IngestOptions, ingest } from "../service/load/ingest.ts";
import type { LooseRecord } from "../service/load/loose-record.ts";
import { profile } from "../service/load/profile.ts";
import { matchRecords } from "../service/query/match.ts";
import { candidatesFor, type Query } from "../service/reconcile/candidates.ts";
import { report } from "../service/report/report.ts";
import { type Answer, answer, skip } from "../service/review/answer.ts";
import { importAnswers } from "../service/review/import-answers.ts";
import { MAX_ANSWERED_AT_ONCE } from "../service/review/queue.ts";
import type { WriteOptions } from "../service/run.ts";
import type { Connection } from "../store/connection.ts";
import { MAX_MERGED_GROUPS, MAX_WRITTEN_RECORDS } from "./limits.ts";
import { anyLevel, reference, sourceName, text } from "./schemas.ts";

export const correctionOptions = z.object({
  level: anyLevel.optional(),
  note: z.string().max(2000).optional(),
  supersede: z.boolean().optional(),
  versions: z
    .record(reference, z.number().int())
    .refine((versions) => Object.keys(versions).length <= 2 * MAX_ANSWERED_AT_ONCE, "too many versions")
    .optional(),
});
const pair = correctionOptions.extend({ a: reference, b: reference });

export const CORRECTIONS = {
  merge: correctionOptions.extend({ ids: z.array(reference).min(2).max(MAX_MERGED_GROUPS) }),
  split: correctionOptions.extend({ records: z.array(reference).min(1).max(MAX_WRITTEN_RECORDS) }),
  confirm: pair,
  reject: pair,
  separate: pair,
  ignore: correctionOptions
    .pick({ note: true, supersede: true })
    .extend({ field: z.enum(SHARED_FIELDS), value: text, country: sourceName.optional() }),
  alias: correctionOptions.pick({ note: true }).extend({ name: text, other: text }),
  branches: pair.omit({ level: true }),
  sameFamily: pair.omit({ level: true }),
  setParent: correctionOptions.omit({ level: true }).extend({ id: reference, parent: reference }),
  setField: correctionOptions.extend({
    id: reference,
    field: z.enum(FIELDS),
    value: z.string().max(MAX_FIELD_VALUE_LENGTH),
  }),
};

export const correctionSchema = z.discriminatedUnion("kind", [
  CORRECTIONS.merge.extend({ kind: z.literal("merge") }),
  CORRECTIONS.split.extend({ kind: z.literal("split") }),
  CORRECTIONS.confirm.extend({ kind: z.literal("confirm") }),
  CORRECTIONS.reject.extend({ kind: z.literal("reject") }),
  CORRECTIONS.separate.extend({ kind: z.literal("separate") }),
  CORRECTIONS.ignore.extend({ kind: z.literal("ignore") }),
  CORRECTIONS.alias.extend({ kind: z.literal("alias") }),
  CORRECTIONS.branches.extend({ kind: z.literal("branches") }),
  CORRECTIONS.sameFamily.extend({ kind: z.literal("sameFamily") }),
  CORRECTIONS.setParent.extend({ kind: z.literal("setParent") }),
  CORRECTIONS.setField.extend({ kind: z.literal("setField") }),
]);
export type CorrectionRequest = z.infer<typeof correctionSchema>;

/** An uploaded file, and where its result goes. */
export interface FileWork {
  readonly file: Input;
  readonly out: string;
}

export const OPERATIONS = {
  report,
  match: (connection: Connection, input: { records: LooseRecord[]; limit: number }) =>
    connection.read(() => matchRecords(openWorkspace(connection), input.records, input.limit)),
  reconcile: (connection: Connection, queries: Query[]) =>
    connection.read(() => {
      const workspace = openWorkspace(connection);
      return queries.map((query) => candidatesFor(workspace, query));
    }),
  matchFile: (connection: Connection, input: MatchFileOptions & FileWork, onProgress: ProgressListener) =>
    matchFile(connection.path, input.file, input.out, { ...input, onProgress }),
  dedupe: (_: Connection, input: DedupeOptions & FileWork, onProgress: ProgressListener) =>
    dedupe([input.file], input.out, { ...input, onProgress }),
  profile: (_: Connection, input: SourceConfig & { file: Input }) => profile([input.file], input),
  attach: (connection: Connection, input: AttachOptions & { file: Input }) => attach(connection, input.file, input),
  train: (connection: Connection, input: TrainOptions) => train(connection, input),
  ingest: (connection: Connection, input: IngestOptions & { file: Input }, onProgress: ProgressListener) =>
    ingest(connection, [input.file], { ...input, onProgress }),
  upsert: (connection: Connection, input: WriteOptions & { source: string; records: RecordInput[] }) =>
    upsert(connection, input.source, input.records, input),
  delete: (connection: Connection, input: WriteOptions & { records: string[] }) =>
    deleteRecords(connection, input.records, input),
  removeSource: (connection: Connection, input: WriteOptions & { source: string }) =>
    removeSource(connection, input.source, input),
  rollback: (connection: Connection, input: WriteOptions & { run: number }) => rollback(connection, input.run, input),
  erase: (connection: Connection, input: EraseOptions & { records: string[] }) =>
    erase(connection, input.records, input),
  correct: (connection: Connection, input: CorrectionRequest & CorrectionOptions) => decide(connection, input, input),
  undo: (connection: Connection, input: UndoOptions & { id: number }) => undo(connection, input.id, input),
  answer: (connection: Connection, input: CorrectionOptions & { questions: string[]; answer: Answer }) =>
    answer(connection, input.questions, input.answer, input),
  answerSheet: (connection: Connection, input: CorrectionOptions & { file: Input }) =>
    importAnswers(connection, input.file, input),
  audit: (connection: Connection, input: AuditOptions) => startAudit(connection, input),
  answerAudit: (connection: Connection, input: { questions: string[]; answer: AuditAnswer }) =>
    answerAudit(connection, input.questions, input.answer),
  skip: (connection: Connection, input: { questions: string[]; undo?: boolean }) =>
    skip(connection, input.questions, input.undo),
};

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<N extends OperationName> = Parameters<(typeof OPERATIONS)[N]>[1];
export type ResultOf<N extends OperationName> = Awaited<ReturnType<(typeof OPERATIONS)[N]>>;
