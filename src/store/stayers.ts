// A decision names its records in `decision_records`. One that parts a company may instead stand for the records that
// stayed in it, for as long as they do. No record is named in both ways, and these queries give both alike.
// Such a split must hold whichever of them are later deleted or edited, and a chain has too many to write down each time.
import type { Level } from "../model/group.ts";
import type { Connection } from "./connection.ts";

const STAYS = "company_id = rest_of_company AND joined_after < decisions.id";

/** The records that exist among those written into decisions. */
export const DECISION_MEMBERS = `
  decision_records
  CROSS JOIN sources ON sources.name = decision_records.source
  CROSS JOIN records ON records.source_id = sources.id AND records.key = decision_records.key`;

/** The rows of `members` that a decision stands for. */
export function unwrittenSql(decision: string): string {
  return `SELECT members.* FROM decisions CROSS JOIN members ON ${STAYS} WHERE decisions.id = ${decision}`;
}

/** The rows of `members` on one side of a decision. The arguments here and below are SQL. */
export function sideSql(decision: string, side: string): string {
  return `
    ${unwrittenSql(decision)} AND ${side} = 1
    UNION ALL
    SELECT members.* FROM ${DECISION_MEMBERS} CROSS JOIN members ON record_id = records.id
    WHERE decision_id = ${decision} AND side = ${side}`;
}

/** The `decision_id` and `side` of each decision that names a record, whether or not the record exists. */
export function sidesOfRecordSql(source: string, key: string): string {
  return `
    SELECT decision_id, side FROM decision_records WHERE source = ${source} AND key = ${key}
    UNION ALL
    SELECT decisions.id, 1 FROM sources
    CROSS JOIN records ON records.source_id = sources.id AND records.key = ${key}
    CROSS JOIN members ON record_id = records.id
    CROSS JOIN decisions ON ${STAYS}
    WHERE sources.name = ${source}`;
}

/** The same for every record of a group. */
export function sidesInGroupSql(level: Level, group: string): string {
  return `
    SELECT decision_id, side FROM members
    CROSS JOIN records ON records.id = record_id
    CROSS JOIN sources ON sources.id = records.source_id
    CROSS JOIN decision_records ON source = sources.name AND decision_records.key = records.key
    WHERE ${level}_id = ${group}
    UNION
    SELECT id, 1 FROM decisions
    WHERE rest_of_company = (SELECT company_id FROM members WHERE ${level}_id = ${group} LIMIT 1)
      AND EXISTS (SELECT 1 FROM members WHERE ${level}_id = ${group} AND joined_after < decisions.id)`;
}

/** Puts every record of a group that the decision, which must be the latest, does not name yet on its side 1. */
export function addRestOfGroup(connection: Connection, decision: number, level: Level, group: number): void {
  const named = `SELECT records.id FROM ${DECISION_MEMBERS} WHERE decision_id = :decision`;
  const parameters = { decision, group };
  if (level === "location") {
    const { changes } = connection.run(
      `INSERT INTO decision_records (decision_id, source, key, side)
       SELECT :decision, name, key, 1
       FROM members CROSS JOIN records ON records.id = record_id CROSS JOIN sources ON sources.id = records.source_id
       WHERE location_id = :group AND record_id NOT IN (${named})`,
      parameters,
    );
    connection.run("UPDATE decisions SET record_count = record_count + ? WHERE id = ?", changes, decision);
    return;
  }
  addRestOfCompany(connection, decision, group, connection.column(named, { decision }));
}

/** The decision, which must be the latest, stands from now on for the company's records but those in `except`. */
export function addRestOfCompany(
  connection: Connection,
  decision: number,
  company: number,
  except: readonly number[],
): void {
  const parameters = { decision, company, except: JSON.stringify(except) };
  const { changes: written } = connection.run(
    `UPDATE members SET joined_after = :decision
     WHERE record_id IN (SELECT value FROM json_each(:except)) AND +company_id = :company`,
    parameters,
  );
  connection.run(
    `UPDATE decisions
     SET rest_of_company = :company, record_count = record_count - :written + (SELECT records FROM companies WHERE id = :company)
     WHERE id = :decision`,
    { ...parameters, written },
  );
}
