import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

export interface DrawnPair {
  readonly stratum: number;
  readonly a: number;
  readonly b: number;
}

export function replaceAuditQuestions(connection: Connection, pairs: readonly DrawnPair[]): void {
  connection.run("DELETE FROM audit_questions");
  const batch = new Batch(connection, "INSERT INTO audit_questions (position, stratum, a, b)", 4);
  for (const [at, { stratum, a, b }] of pairs.entries()) batch.add(at + 1, stratum, a, b);
  batch.flush();
}

/** The questions with no answer whose records are both still there. */
const OPEN =
  "FROM audit_questions WHERE answer IS NULL AND a IN (SELECT id FROM records) AND b IN (SELECT id FROM records)";

export function openAuditQuestions(connection: Connection, limit: number): (DrawnPair & { position: number })[] {
  return connection.all(
    `SELECT min(position) AS position, stratum, a, b ${OPEN} GROUP BY min(a, b), max(a, b) ORDER BY 1 LIMIT ?`,
    limit,
  );
}

/** A pair that was drawn twice is asked once. Returns whether there is such a question. */
export function saveAuditAnswer(connection: Connection, position: number, answer: string | null): boolean {
  const sql = `
    UPDATE audit_questions SET answer = ?
    WHERE (min(a, b), max(a, b)) = (SELECT min(a, b), max(a, b) FROM audit_questions WHERE position = ?)`;
  return connection.run(sql, answer, position).changes > 0;
}

/** Only those before the first open question, since questions that a person picks are no random sample. */
export function countAuditAnswers(
  connection: Connection,
): { stratum: number; yes: number; no: number; skipped: number }[] {
  return connection.all(
    `SELECT stratum, sum(answer = 'yes') AS yes, sum(answer = 'no') AS "no", sum(answer = 'skip') AS skipped
     FROM audit_questions WHERE answer IS NOT NULL AND position < coalesce((SELECT min(position) ${OPEN}), 1e9)
     GROUP BY stratum`,
  );
}

/** The id and the size of each company that has several records. */
export function sizesOfCompanies(connection: Connection): [number, number][] {
  return connection.rows("SELECT id, records FROM companies WHERE records > 1 ORDER BY id");
}
