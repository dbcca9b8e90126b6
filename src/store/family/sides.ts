// Decisions about families name records, as all decisions do. This keeps the companies that those records are in.
import type { FamilySide } from "../../engine/steps/form.ts";
import type { Connection } from "../connection.ts";
import { sideSql } from "../stayers.ts";
import { listOf } from "./lists.ts";

export function familyDecisionIds(connection: Connection): number[] {
  return connection.column("SELECT id FROM decisions WHERE level = 'family' AND undone_at IS NULL");
}

/** Those that name one of the companies, or one of the records. */
export function familyDecisionsNear(connection: Connection, companies: Int32Array, records: Int32Array): number[] {
  return connection.column(
    `SELECT decision_id FROM json_each(:companies) CROSS JOIN family_sides ON company_id = value
     UNION
     SELECT decision_id FROM json_each(:records) AS given
     CROSS JOIN records ON records.id = given.value CROSS JOIN sources ON sources.id = source_id
     CROSS JOIN decision_records ON source = name AND decision_records.key = records.key
     CROSS JOIN decisions ON decisions.id = decision_id WHERE level = 'family'`,
    { companies: listOf(companies), records: listOf(records) },
  );
}

/** Returns the companies that the decision named, and those that it names now. */
export function refreshSides(connection: Connection, decision: number): number[] {
  const before = connection.column<number>(
    "DELETE FROM family_sides WHERE decision_id = ? RETURNING company_id",
    decision,
  );
  const after = [0, 1].flatMap((side) =>
    connection.column<number>(
      `INSERT INTO family_sides (decision_id, side, company_id, records)
       SELECT :decision, :side, company_id, count(*) FROM (${sideSql(":decision", ":side")})
       WHERE (SELECT undone_at FROM decisions WHERE id = :decision) IS NULL GROUP BY company_id
       RETURNING company_id`,
      { decision, side },
    ),
  );
  return [...before, ...after];
}

/** Both sides of each decision that names one of the companies. */
export function sidesAt(connection: Connection, companies: readonly number[]): FamilySide[] {
  return connection.all(
    `SELECT decision_id AS decision, kind, side, company_id AS company, records
     FROM family_sides CROSS JOIN decisions ON id = decision_id
     WHERE decision_id IN (SELECT decision_id FROM json_each(?) CROSS JOIN family_sides ON company_id = value)`,
    listOf(companies),
  );
}
