import type { Connection } from "./connection.ts";

export interface SizeBand {
  readonly least: number;
  /** Null for the last band. */
  readonly most: number | null;
  readonly companies: number;
}

const SIZE_BANDS = [1, 2, 3, 5, 10, 25, 100, 1000];

/** How many companies have how many records. */
export function companySizes(connection: Connection): SizeBand[] {
  return SIZE_BANDS.map((least, index) => {
    const most = index + 1 < SIZE_BANDS.length ? SIZE_BANDS[index + 1] - 1 : null;
    const companies = connection.value<number>(
      "SELECT count(*) FROM companies WHERE records BETWEEN ? AND coalesce(?, 1e15)",
      least,
      most,
    ) as number;
    return { least, most, companies };
  });
}

/** How many edges have a company score in each tenth of the probabilities. Tenths with none are left out. */
export function edgeScores(connection: Connection): { least: number; edges: number }[] {
  return connection.all(
    `SELECT min(CAST(10 / (1 + exp(-company_score)) AS INTEGER), 9) / 10.0 AS least, count(*) AS edges
     FROM edges GROUP BY least ORDER BY least`,
  );
}

export interface SourceOverlap {
  readonly source: string;
  readonly other: string;
  /** The records of `source` whose company has another record, from `other`. */
  readonly records: number;
}

export function sourceOverlaps(connection: Connection): SourceOverlap[] {
  return connection.all(
    `WITH shares AS MATERIALIZED (
       SELECT company_id, source_id, count(*) AS records
       FROM companies CROSS JOIN members ON company_id = companies.id
       WHERE companies.records > 1 GROUP BY company_id, source_id)
     SELECT (SELECT name FROM sources WHERE id = own.source_id) AS source,
            (SELECT name FROM sources WHERE id = partner.source_id) AS other,
            sum(own.records) AS records
     FROM shares AS own JOIN shares AS partner USING (company_id)
     WHERE own.source_id <> partner.source_id OR own.records > 1
     GROUP BY own.source_id, partner.source_id ORDER BY source, other`,
  );
}

export function countDecisionsInForce(connection: Connection): number {
  return connection.value<number>("SELECT count(*) FROM decisions WHERE undone_at IS NULL") as number;
}
