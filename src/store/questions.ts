import type { EdgeStatus } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import type { Connection } from "./connection.ts";

export interface StoredQuestion {
  readonly a: number;
  readonly b: number;
  readonly level: Level;
  readonly status: EdgeStatus;
  /** The groups of the two ends at the level, the lower id first. They are equal for a weak edge. */
  readonly first: number;
  readonly second: number;
}

/**
 * One edge for each pair of groups in doubt, and each weak edge. The most useful comes first: the nearer its
 * score is to the threshold, and the more records its answer moves, the more is learnt from it.
 */
export function readQuestions(connection: Connection, accept: number): StoredQuestion[] {
  const at = (level: Level, table: string, condition: string, worth: number): string => `
    SELECT a, b, '${level}' AS level, ${level}_status AS status, max(${level}_score) AS score,
           min(x.${level}_id, y.${level}_id) AS first, max(x.${level}_id, y.${level}_id) AS second,
           ${worth} * (1 + ln(min(gx.records, gy.records, iif(gx.id = gy.id, 2, 1000))) / 2) AS impact
    FROM edges
    CROSS JOIN members AS x ON x.record_id = a
    CROSS JOIN members AS y ON y.record_id = b
    CROSS JOIN ${table} AS gx ON gx.id = x.${level}_id
    CROSS JOIN ${table} AS gy ON gy.id = y.${level}_id
    WHERE ${level}_status IN ('review', 'ambiguous', 'outvoted', 'weak')
      AND (${level}_status = 'weak') = (x.${level}_id = y.${level}_id) AND ${condition}
    GROUP BY first, second, iif(first = second, a, 0), iif(first = second, b, 0)`;
  return connection.all(
    `SELECT a, b, level, status, first, second FROM (
       ${at("company", "companies", "TRUE", 1)}
       UNION ALL ${at("location", "locations", "x.company_id = y.company_id AND company_status <> 'weak'", 0.6)})
     ORDER BY impact / (1 + iif(status = 'ambiguous', 0.3, min(abs(score - :accept), 3))) DESC, a, b`,
    { accept },
  );
}
