import type { SampledName, Tidiness } from "../match/habits.ts";
import type { Connection } from "./connection.ts";
import type { StoredSource } from "./sources.ts";

export interface SampledSource extends StoredSource, Tidiness {
  /** Null until its names are first sampled. */
  readonly sampleLimit: number | null;
}

export function listSampledSources(connection: Connection): SampledSource[] {
  return connection.all("SELECT id, name, records, spelling, wording, sample_limit AS sampleLimit FROM sources");
}

export function saveHabits(
  connection: Connection,
  sourceId: number,
  { spelling, wording }: Tidiness,
  sampleLimit: number,
): void {
  connection.run(
    "UPDATE sources SET spelling = ?, wording = ?, sample_limit = ? WHERE id = ?",
    spelling,
    wording,
    sampleLimit,
    sourceId,
  );
}

/** `changes` says how many more records have each name. */
export function changeSample(connection: Connection, sourceId: number, changes: Iterable<[SampledName, number]>): void {
  for (const [name, change] of changes) {
    connection.run(
      `INSERT INTO sampled_names (source_id, start, key, spelling, records) VALUES (?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET records = records + excluded.records`,
      sourceId,
      ...name,
      change,
    );
    if (change > 0) continue;
    connection.run(
      "DELETE FROM sampled_names WHERE source_id = ? AND start = ? AND key = ? AND spelling = ? AND records <= 0",
      sourceId,
      ...name,
    );
  }
}

/** Forgets the source's names whose start is `limit` or more. */
export function trimSample(connection: Connection, sourceId: number, limit: number): void {
  connection.run("DELETE FROM sampled_names WHERE source_id = ? AND start >= ?", sourceId, limit);
}

export function readSample(connection: Connection, sourceId: number, limit: number): SampledName[] {
  return connection.rows(
    "SELECT start, key, spelling FROM sampled_names WHERE source_id = ? AND start < ?",
    sourceId,
    limit,
  );
}
