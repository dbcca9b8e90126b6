import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import Database from "better-sqlite3";
import { LEVELS, type Level } from "../../src/model/group.ts";
import { report, type Workbench } from "./workbench.ts";

const GROWTH = 10;

export async function benchScaling(bench: Workbench): Promise<void> {
  const small = bench.base;
  const large = bench.loadSample(bench.records * GROWTH);
  report("time per record, large / small", large.seconds / GROWTH / small.seconds, 1.5);
  report("peak memory, GB", large.megabytes / 1024, 2.5);
  report("disk, kB a record", large.bytesOnDisk / 1000 / (bench.records * GROWTH), 2);
  const [before, after] = [await bCubedF1(small), await bCubedF1(large)];
  for (const level of LEVELS) {
    const detail = `${before[level].toFixed(4)} to ${after[level].toFixed(4)}`;
    report(`fall in ${level} F1`, before[level] - after[level], 0.01, detail);
  }
}

/** SQLite does the counting, since `evaluate` holds every record in memory. */
async function bCubedF1({ database, truth }: { database: string; truth: string }): Promise<Record<Level, number>> {
  const db = new Database(database);
  db.exec(`PRAGMA cache_size = -1000000; BEGIN;
    CREATE TEMP TABLE labelled (company TEXT, location TEXT, company_id INTEGER, location_id INTEGER)`);
  const insert = db.prepare(
    `INSERT INTO labelled SELECT ?, ?, company_id, location_id FROM members WHERE record_id =
       (SELECT id FROM records WHERE source_id = (SELECT id FROM sources WHERE name = ?) AND key = ?)`,
  );
  for await (const line of createInterface(createReadStream(truth))) {
    const [record, company, location] = line.split(",");
    const [source, key = ""] = record.split(":");
    insert.run(company, location, source, key);
  }
  const f1 = (level: Level): number => {
    const share = (whole: string): string =>
      `(SELECT sum(squares * 1.0 / size) / sum(size)
        FROM (SELECT sum(n * n) AS squares, sum(n) AS size FROM cells GROUP BY ${whole}))`;
    const [precision, recall] = db
      .prepare(
        `WITH cells AS MATERIALIZED (
           SELECT ${level} AS actual, ${level}_id AS found, count(*) AS n FROM labelled WHERE ${level} != '' GROUP BY 1, 2)
         SELECT ${share("found")}, ${share("actual")}`,
      )
      .raw()
      .get() as number[];
    return (2 * precision * recall) / (precision + recall);
  };
  const scores = { company: f1("company"), location: f1("location") };
  db.close();
  return scores;
}
