import { formatIdHistory, parseIdHistory } from "../../cluster/lasting-ids.ts";
import { addClaim } from "../../engine/local/families/statements.ts";
import { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { reindex } from "../../engine/local/resolve/reindex.ts";
import { Restoration } from "../../engine/local/restore.ts";
import { type Packed, Packer } from "../../engine/local/threads/packer.ts";
import type { Pool } from "../../engine/local/threads/pool.ts";
import { KEPT } from "../../engine/spark/channels.ts";
import { resolverStamp } from "../../engine/steps/stamp.ts";
import { parseConfig } from "../../model/config.ts";
import { valueDecisionsIn } from "../../model/decision-file.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import { lastDecisionId } from "../../store/decisions.ts";
import { EdgeWriter } from "../../store/edges.ts";
import { FamilyWriter } from "../../store/family/families.ts";
import { GroupWriter, readTotals, type Totals } from "../../store/groups.ts";
import { findRecordId, RecordWriter } from "../../store/records.ts";
import { writeSetting } from "../../store/settings.ts";
import { addToRecordCount, ensureSource, insertLayout, insertReject, listSources } from "../../store/sources.ts";
import { PARKED, rememberTombstone, tombstonesAt } from "../../store/tombstones.ts";
import { importAll } from "../correct/transfer.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { KeptState } from "./state.ts";

export interface SparkImportSummary extends Totals, RunSummary {}

/** A database numbers its records and groups in 31 bits. */
const MAX_ID = 2 ** 31 - 1;
const OTHER_RELEASE =
  'the job ran with other rules, or another release of Node, than this machine has. The next write resolves every record again, as "firmgraph rebuild" does.';

/** Fills an empty database from the output of a Spark job. */
export function importFolder(
  connection: Connection,
  folder: string,
  options: WriteOptions,
): Promise<SparkImportSummary> {
  const state = new KeptState(folder);
  const { manifest } = state;
  if (Math.max(manifest.records + manifest.rejects, ...Object.values(manifest.nextIds)) > MAX_ID) {
    const fault = `${folder} has more records or ids than the ${MAX_ID.toLocaleString("en")} that a database can hold`;
    throw new FirmgraphError("TOO_LARGE", `${fault}. Resolve and import the part that you want to review.`);
  }
  const config = parseConfig(manifest.config);
  return runTask(
    connection,
    {
      kind: "import",
      configure: () => config,
      async write(_, changes, { feed, indexes }) {
        requireEmpty(connection);
        // Id histories count in runs, so the database goes on from the job's number.
        connection.reserveIds("runs", manifest.run ?? 1);
        indexes.suspend();
        const { pool } = changes;
        const report = (stage: "reading" | "saving", fraction: number): void =>
          options.onProgress?.({ stage, fraction });
        pool.share({ kind: "values", decisions: valueDecisionsIn(manifest.decisions) });
        const batches = await saveRecords(pool, state, (fraction) => report("reading", fraction));
        report("saving", 0);
        const { save } = await reindex(pool, [], batches, "added", () => indexes.restore("records"));
        save();
        importAll(
          connection,
          { format: "firmgraph-decisions", version: 1, decisions: manifest.decisions },
          true,
          new ChangeSet(pool),
        );
        const restoration = new Restoration(changes, feed);
        let members = 0;
        for await (const some of state.batches(KEPT.members)) {
          for (const [, , company, location, , record, signature, idHistories] of some) {
            const [companyIds = null, locationIds = null] = idHistories ?? [];
            restoration.place(record, company, location, signature, { companyIds, locationIds });
          }
          members += some.length;
        }
        if (members !== manifest.records) throw state.incomplete("some of its records are in no group");
        restoration.saveMembers();
        await saveEdges(connection, state);
        indexes.restore();
        report("saving", 0.5);
        await saveFamilies(connection, state, feed);
        await restoration.publish(batches);
        await saveIdHistory(connection, state);
        writeSetting(connection, "resolver", manifest.stamp);
      },
      describe: () => `the Spark job of ${manifest.sources.join(", ")}`,
      report: () => ({
        ...readTotals(connection),
        warnings: manifest.stamp === resolverStamp(config) ? [] : [OTHER_RELEASE],
      }),
    },
    options,
  );
}

function requireEmpty(connection: Connection): void {
  if (connection.nextId("records") === 1 && !listSources(connection).length && !lastDecisionId(connection)) return;
  throw new FirmgraphError(
    "REFUSED",
    `${connection.path} is in use, and an import makes a new database. Name another file with --db.`,
  );
}

/** Also stores the sources, their rejects and their relations. */
async function saveRecords(pool: Pool, state: KeptState, onProgress: (fraction: number) => void): Promise<Packed[]> {
  const { workspace } = pool;
  const { connection } = workspace;
  const { manifest } = state;
  const sourceIds = new Map(manifest.sources.map((name) => [name, ensureSource(connection, name).id]));
  const idOf = (source: string): number => sourceIds.get(source) as number;
  const layouts = manifest.layouts.map((layout) =>
    workspace.addLayout(insertLayout(connection, { ...layout, sourceId: idOf(layout.source) })),
  );
  const [writer, packer, counts] = [new RecordWriter(connection), new Packer(pool), layouts.map(() => 0)];
  let total = 0;
  pool.expect(manifest.records);
  for await (const some of state.batches(KEPT.records)) {
    for (const [id, at, key, contentHash, cells] of some) {
      const stamp = { id, key, contentKey: null, contentHash };
      writer.put(layouts[at].sourceId, stamp, layouts[at].id, packer.add(stamp, layouts[at], cells));
      counts[at]++;
    }
    total += some.length;
    onProgress(total / manifest.records);
    await packer.keepPace();
  }
  if (total !== manifest.records) throw state.incomplete("some of its records are missing");
  writer.flush();
  for (const [at, { sourceId }] of layouts.entries()) addToRecordCount(connection, sourceId, counts[at]);
  for await (const some of state.batches(KEPT.rejects))
    for (const reject of some) insertReject(connection, idOf(reject.source), reject);
  for await (const some of state.batches(KEPT.relations))
    for (const [source, relation] of some) addClaim(connection, { ...relation, sourceId: idOf(source), record: null });
  return packer.finish();
}

async function saveEdges(connection: Connection, state: KeptState): Promise<void> {
  const writer = new EdgeWriter(connection);
  for await (const some of state.batches(KEPT.edges)) {
    for (const [a, b, company, location, tie, evidence, first, second] of some) {
      const edge = { a: Math.min(a, b), b: Math.max(a, b), company, location, tie };
      writer.add(edge, { company: first, location: second }, Buffer.from(evidence));
    }
  }
  writer.flush();
}

async function saveFamilies(connection: Connection, state: KeptState, feed: ChangeWriter): Promise<void> {
  const writer = new FamilyWriter(connection);
  for await (const some of state.batches(KEPT.families)) {
    for (const [family, name, members] of some) {
      writer.put({ id: family, name, companies: members.length });
      for (const [company, parent] of members) writer.putMember({ company, family, parent });
      feed.add("family", "created", family);
    }
  }
  for await (const some of state.batches(KEPT.idHistories))
    for (const [company, idHistory] of some) writer.putIdHistory(company, idHistory);
  writer.flush();
  connection.reserveIds("families", state.manifest.nextIds.family);
}

/** What earlier jobs left: the ids that are retired, and the records that may come back. */
async function saveIdHistory(connection: Connection, state: KeptState): Promise<void> {
  const { nextIds } = state.manifest;
  const writers = {
    company: new GroupWriter(connection, "company"),
    location: new GroupWriter(connection, "location"),
    family: new FamilyWriter(connection),
  };
  for await (const some of state.batches(KEPT.retired))
    for (const [tier, id, successor] of some) writers[tier].retire(id, successor);
  let count = 0;
  for await (const some of state.batches(KEPT.tombstones)) {
    for (const [source, own, companyId, locationId, marks, idHistories] of some) {
      const isTaken =
        findRecordId(connection, { source, key: own }) || tombstonesAt(connection, { source, key: own }).length;
      const [company, location] = [companyId, locationId].map((id, at) =>
        formatIdHistory(parseIdHistory(idHistories?.[at], id)),
      );
      rememberTombstone(connection, {
        source,
        key: isTaken ? `${own}${PARKED}job${++count}` : own,
        marks,
        company,
        location,
      });
    }
  }
  connection.reserveIds("companies", nextIds.company);
  connection.reserveIds("locations", nextIds.location);
}
