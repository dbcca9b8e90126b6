// A stand-in for spark/driver.py that runs each task in this process, and the comparison of a job with a load.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { groupBy } from "../../src/base/collections.ts";
import { conduct } from "../../src/engine/spark/conduct.ts";
import { runTask } from "../../src/engine/spark/task.ts";
import { parseConfig } from "../../src/model/config.ts";
import { times } from "./invented.ts";

export async function readParquet(path) {
  const files = statSync(path).isFile()
    ? [path]
    : readdirSync(path, { recursive: true }).flatMap((name) => (name.endsWith(".parquet") ? join(path, name) : []));
  const parts = await Promise.all(
    files.map(async (file) => parquetReadObjects({ file: await asyncBufferFromFile(file) })),
  );
  return parts.flat();
}

function writeParquet(folder, columnData) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "part-0.parquet"), Buffer.from(parquetWriteBuffer({ columnData })));
}

/** As Hadoop gives them: with no byte order mark, each in the split that holds the end of the line before. */
function linesOf(uri, splitBytes) {
  const isPacked = uri.endsWith(".gz");
  const bytes = readFileSync(new URL(uri));
  const lines = (isPacked ? gunzipSync(bytes) : bytes)
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .split("\n");
  let start = 0;
  return (lines.at(-1) ? lines : lines.slice(0, -1)).map((line) => {
    const address = isPacked ? 0 : Math.floor(Math.max(start - 1, 0) / splitBytes) * splitBytes;
    start += line.length + 1;
    return { channel: uri, address, payload: Buffer.from(line, "latin1").toString("hex") };
  });
}

function driverOf(splitBytes, stages) {
  const shared = new Map();
  const messagesIn = async (folders) => (await Promise.all(folders.map(readParquet))).flat();
  const routed = async ({ inputs, routes, tasks }) => {
    const all = times(tasks, (address) => [{ channel: "", address, payload: "" }]);
    for (const { channel, folders } of inputs) {
      // Spark gives a task its lines in any order.
      for (const { address, payload } of (await messagesIn(folders)).reverse())
        for (const task of routes?.flatMap(([from, to]) => (from === address ? to : [])) ?? [address % tasks])
          all[task].push({ channel, address: task, payload });
    }
    return all;
  };
  return {
    settings: async () => ({ parallelism: 2, splitBytes }),
    async list({ pattern: path }) {
      if (!existsSync(path)) return [];
      const inners = statSync(path).isFile() ? [""] : readdirSync(path, { recursive: true });
      const files = inners.flatMap((inner) => {
        const stats = statSync(join(path, inner));
        const uri = pathToFileURL(join(path, inner)).href;
        return stats.isFile() ? { uri, inner, size: stats.size, isPacked: uri.endsWith(".gz") } : [];
      });
      return [{ path, files }];
    },
    share: async ({ name, text }) => shared.set(name, text),
    async run(stage) {
      const lines = stage.files?.flatMap((uri) => linesOf(uri, splitBytes));
      const tasks = lines ? [...groupBy(lines, ({ address }) => address).values()] : await routed(stage);
      const sizes = tasks.map((own) => own.reduce((sum, { payload }) => sum + payload.length, 0));
      stages.push({ step: stage.step, sizes });
      const sent = [];
      const read = (name) => (name ? JSON.parse(shared.get(name)) : undefined);
      for (const own of tasks)
        await runTask(stage.step, read(stage.setup), read(stage.given), own.values(), (line) => sent.push(line));
      const byChannel = groupBy(sent, ({ channel }) => channel);
      for (const [channel, own] of byChannel) {
        writeParquet(`${stage.output}/channel=${channel}`, [
          { name: "address", type: "DOUBLE", data: own.map(({ address }) => address) },
          { name: "payload", type: "STRING", data: own.map(({ payload }) => payload) },
        ]);
      }
      return {
        channels: [...byChannel.keys()],
        reports: byChannel.get("reports")?.map(({ payload }) => payload) ?? [],
      };
    },
    async table({ columns, numbers = [], folders, output }) {
      const rows = (await messagesIn(folders)).flatMap(({ payload }) => JSON.parse(payload));
      const typeOf = (name) => (numbers.includes(name) ? "DOUBLE" : "STRING");
      writeParquet(
        output,
        columns.map((name, at) => ({ name, type: typeOf(name), data: rows.map((row) => row[at]) })),
      );
    },
    exists: async ({ path }) => existsSync(path),
    read: async ({ path }) => (existsSync(path) ? readFileSync(path, "utf8") : null),
    write: async ({ path, text }) => writeFileSync(path, text),
    async move({ path, to }) {
      mkdirSync(dirname(to), { recursive: true });
      renameSync(path, to);
    },
    remove: async ({ path }) => rmSync(path, { recursive: true, force: true }),
  };
}

/** Also gives each stage that ran, with the size of each task's input. */
export async function runJob({ config = {}, splitBytes = 2 ** 25, ...job }) {
  const stages = [];
  const manifest = await conduct(
    { reading: {}, ...job, config: parseConfig(config) },
    driverOf(splitBytes, stages),
    () => {},
  );
  return { ...manifest, stages };
}

export const TABLE_NAMES = ["membership", "companies", "locations", "families", "edges", "rejects"];

async function tablesFrom(read, names) {
  const plain = (row) => Object.values(row).map((cell) => (typeof cell === "bigint" ? Number(cell) : (cell ?? null)));
  const tables = {};
  for (const name of names) tables[name] = (await read(name)).map(plain);
  return tables;
}

export function tablesOfJob(out, names = TABLE_NAMES) {
  return tablesFrom((name) => readParquet(join(out, name)), names);
}

export function tablesOfDatabase({ firmgraph, folder }, names = TABLE_NAMES) {
  return tablesFrom(
    async (name) => readParquet((await firmgraph.export(name, join(folder, `export-${name}.parquet`)))[0]),
    names,
  );
}

export function inOrder(tables) {
  return Object.fromEntries(
    Object.entries(tables).map(([name, rows]) => [name, rows.map((row) => JSON.stringify(row)).sort()]),
  );
}

/** The tables in a fixed order, with each id replaced by the first record of its group. */
export function withoutIds(tables) {
  const names = new Map();
  const note = (id, name) => names.set(id, [names.get(id) ?? name, name].sort()[0]);
  for (const [source, key, company, location] of tables.membership)
    for (const id of [company, location]) note(id, `${id[0]} ${source}:${key}`);
  for (const [family, , company] of tables.families) note(family, `F ${names.get(company)}`);
  const renamed = (rows) => rows.map((row) => row.map((cell) => names.get(cell) ?? cell));
  return inOrder(Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, renamed(rows)])));
}
