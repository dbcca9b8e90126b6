// Measures the companies by a person's answers to a random sample. The answers change no result.

import { randomInt } from "node:crypto";
import { openWorkspace } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { countAuditAnswers, openAuditQuestions, replaceAuditQuestions, saveAuditAnswer } from "../../store/audit.ts";
import type { Connection } from "../../store/connection.ts";
import { lastRunId } from "../../store/runs.ts";
import { readSetting, writeSetting } from "../../store/settings.ts";
import type { RecordView } from "../query/views.ts";
import { viewRecords } from "../query/views.ts";
import type { Estimate } from "./estimate.ts";
import { estimate } from "./estimate.ts";
import type { Stratum } from "./sample.ts";
import { drawSample } from "./sample.ts";

export interface AuditOptions {
  /** The same seed draws the same sample from the same database. By default, one at random. */
  readonly seed?: number;
  /** How many of the next questions to give. */
  readonly limit?: number;
}

export const AUDIT_ANSWERS = ["yes", "no", "skip"] as const;
export type AuditAnswer = (typeof AUDIT_ANSWERS)[number] | null;

/** Are these two records of one company? It does not tell what firmgraph made of them, which would sway the answer. */
export interface AuditQuestion {
  readonly id: string;
  readonly a: Omit<RecordView, "companyId" | "locationId">;
  readonly b: Omit<RecordView, "companyId" | "locationId">;
}

export interface Audit {
  readonly drawnAt: string;
  /** The database has changed since, and the estimates are of what it was. */
  readonly isStale: boolean;
  readonly answers: number;
  readonly skipped: number;
  /** Over pairs of records. Null until there are answers enough. */
  readonly precision: Estimate | null;
  readonly recall: Estimate | null;
  /** What the recall leaves out, in words. */
  readonly unseen: string;
  /** About how many more answers would make the intervals half as wide. */
  readonly answersToHalve: number;
  readonly questions: readonly AuditQuestion[];
}

interface Drawn {
  readonly drawnAt: string;
  readonly run: number;
  readonly strata: readonly Stratum[];
}

const UNSEEN =
  "Recall counts only the missed pairs that share a word, a contact or an address. It cannot see a company whose records have nothing in common, as after a change of name, so the true recall may be lower.";
const SHOWN_QUESTIONS = 5;
const QUESTION_ID = /^audit-(\d{1,9})$/;

export const isAuditQuestion = (id: string): boolean => QUESTION_ID.test(id);

export function startAudit(connection: Connection, { seed = randomInt(2 ** 31), limit }: AuditOptions): Promise<Audit> {
  return connection.write(() => {
    const workspace = openWorkspace(connection);
    const { strata, pairs } = drawSample(workspace, seed);
    if (!pairs.length)
      throw new FirmgraphError(
        "REFUSED",
        'No two records are alike, so there is nothing to audit. Load more with "firmgraph ingest".',
      );
    replaceAuditQuestions(connection, pairs);
    writeSetting(
      connection,
      "audit",
      JSON.stringify({ drawnAt: new Date().toISOString(), run: lastRunId(connection), strata } satisfies Drawn),
    );
    return readAudit(workspace, limit) as Audit;
  });
}

export function readAudit(workspace: Workspace, limit = SHOWN_QUESTIONS): Audit | null {
  const { connection } = workspace;
  const drawn: Drawn | null = JSON.parse(readSetting(connection, "audit") ?? "null");
  if (!drawn) return null;
  const counts = countAuditAnswers(connection);
  const strata = drawn.strata.map((stratum, at) => ({
    yes: 0,
    no: 0,
    ...counts.find((each) => each.stratum === at),
    ...stratum,
  }));
  const answers = counts.reduce((sum, { yes, no }) => sum + yes + no, 0);
  return {
    drawnAt: drawn.drawnAt,
    isStale: lastRunId(connection) !== drawn.run,
    answers,
    skipped: counts.reduce((sum, { skipped }) => sum + skipped, 0),
    ...estimate(strata),
    unseen: UNSEEN,
    // An interval narrows with the root of the answers.
    answersToHalve: 3 * answers,
    questions: openAuditQuestions(connection, limit).map(({ position, a, b }) => {
      const [first, second] = viewRecords(workspace, [a, b]).map(
        ({ companyId: _company, locationId: _location, ...record }) => record,
      );
      return { id: `audit-${position}`, a: first, b: second };
    }),
  };
}

export function answerAudit(connection: Connection, questions: readonly string[], answer: AuditAnswer): Promise<Audit> {
  return connection.write(() => {
    if (answer !== null && !AUDIT_ANSWERS.includes(answer))
      throw new FirmgraphError("USAGE", `Answer with one of: ${AUDIT_ANSWERS.join(", ")}.`);
    for (const id of questions.length ? questions : [""]) {
      if (!saveAuditAnswer(connection, Number(QUESTION_ID.exec(id)?.[1] ?? 0), answer))
        throw new FirmgraphError(
          "NOT_FOUND",
          `The audit has no question "${id}". "firmgraph audit" gives the next ones.`,
        );
    }
    return readAudit(openWorkspace(connection)) as Audit;
  });
}
