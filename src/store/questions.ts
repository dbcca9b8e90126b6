import type { Level } from "../model/group.ts";
import type { Doubt, Topic } from "../model/question.ts";
import type { Connection } from "./connection.ts";
import { DECISION_MEMBERS } from "./stayers.ts";

/** The strongest edge between two groups that was not followed. */
export interface Gap {
  readonly a: number;
  readonly b: number;
  readonly doubt: Doubt;
  readonly score: number;
  readonly edges: number;
  readonly groupA: number;
  readonly groupB: number;
  readonly companyA: number;
  readonly companyB: number;
  readonly pairs: number;
}

/** The highest scores first. Locations are of one company. */
export function readGaps(connection: Connection, level: Level, limit: number): Gap[] {
  const table = level === "company" ? "companies" : "locations";
  return connection.all(
    `SELECT a, b, ${level}_status AS doubt, max(${level}_score) AS score, count(*) AS edges,
            x.${level}_id AS groupA, y.${level}_id AS groupB, x.company_id AS companyA, y.company_id AS companyB,
            gx.records * gy.records AS pairs
     FROM edges
     CROSS JOIN members AS x ON x.record_id = a
     CROSS JOIN members AS y ON y.record_id = b
     CROSS JOIN ${table} AS gx ON gx.id = x.${level}_id
     CROSS JOIN ${table} AS gy ON gy.id = y.${level}_id
     WHERE ${level}_status IN ('review', 'conflict', 'ambiguous', 'outvoted') AND gx.id <> gy.id
       AND (:level = 'company' OR x.company_id = y.company_id)
     GROUP BY min(gx.id, gy.id), max(gx.id, gy.id)
     ORDER BY score DESC, a, b LIMIT :limit`,
    { level, limit },
  );
}

export interface LooseGroup {
  readonly id: number;
  readonly company: number;
  /** It changes when the group's low edges do. */
  readonly scores: number;
}

/** The groups that have a weak edge, or several edges of which one scores under `firm`. The lowest first. */
export function readLooseGroups(connection: Connection, level: Level, firm: number, limit: number): LooseGroup[] {
  const table = level === "company" ? "companies" : "locations";
  return connection.all(
    `SELECT own.id, x.company_id AS company, sum(${level}_score + (${level}_status = 'weak')) AS scores
     FROM edges
     CROSS JOIN members AS x ON x.record_id = a
     CROSS JOIN ${table} AS own ON own.id = x.${level}_id
     WHERE ${level}_status = 'weak' OR (${level}_status = 'accepted' AND ${level}_score < :firm AND tie = '')
     GROUP BY own.id HAVING own.records > 2 OR max(${level}_status = 'weak')
     ORDER BY min(${level}_score), own.id LIMIT :limit`,
    { firm, limit },
  );
}

/** For each company with a record that a decision in force binds, a number that changes with those decisions. */
export function bindingsByCompany(connection: Connection): Map<number, number> {
  return new Map(
    connection.rows<[number, number]>(
      `SELECT company_id, sum(decisions.id)
       FROM decisions CROSS JOIN ${DECISION_MEMBERS} CROSS JOIN members ON record_id = records.id
       WHERE decision_id = decisions.id AND (together IS NOT NULL OR side = 0) AND undone_at IS NULL
       GROUP BY company_id`,
    ),
  );
}

export function readSkips(connection: Connection): Topic[] {
  return connection.all("SELECT level, a, b FROM skipped_questions");
}

export function insertSkip(connection: Connection, { level, a, b }: Topic): void {
  connection.run("INSERT OR IGNORE INTO skipped_questions (level, a, b) VALUES (?, ?, ?)", level, a, b);
}

export function deleteSkip(connection: Connection, { level, a, b }: Topic): void {
  connection.run("DELETE FROM skipped_questions WHERE level = ? AND a = ? AND b = ?", level, a, b);
}
