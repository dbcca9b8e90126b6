import { once } from "node:events";
import { connect as connectTo } from "node:net";
import { text } from "node:stream/consumers";
import Database from "better-sqlite3";
import { expect, it, onTestFinished, vi } from "vitest";
import { createClient } from "../../client/index.ts";
import { OperationThread } from "../../src/api/operation-thread.ts";
import { startServer } from "../../src/api/server.ts";
import { resolve } from "../support/database.ts";
import { firmName, shop, times } from "../support/invented.ts";
import { failure, ROWS, startService } from "../support/service.ts";

async function serveHere(rows, options = {}) {
  const database = await resolve(rows);
  const server = await startServer({
    database: database.path,
    host: "127.0.0.1",
    port: 0,
    logLevel: "silent",
    ...options,
  });
  onTestFinished(() => server.stop());
  return { ...database, url: server.url };
}

/** Sends all of a request before it reads, as most clients do. */
async function sendWhole(url, head, body) {
  const socket = connectTo(Number(new URL(url).port), "127.0.0.1").pause();
  const request = Buffer.concat([Buffer.from(`${head}\r\nhost: localhost\r\nconnection: close\r\n\r\n`), body]);
  await new Promise((done, fail) => socket.on("error", fail).write(request, (error) => (error ? fail(error) : done())));
  const answer = await text(socket);
  return [Number(answer.slice(9, 12)), JSON.parse(/\{.*\}/s.exec(answer)[0]).error.data.reason];
}

it("matches several records off the thread that answers requests, with the same answers", async () => {
  const { url, firmgraph } = await serveHere(ROWS);
  const run = vi.spyOn(OperationThread.prototype, "run");
  onTestFinished(() => run.mockRestore());
  const records = times(100, shop);
  const client = createClient({ url });
  expect(await client.match.query({ records })).toEqual(records.map((record) => firmgraph.match(record)));
  expect(run.mock.calls.map(([name]) => name)).toEqual(["match"]);
  expect(await failure(client.match.query({ records: [shop(1), { amount: "5" }] }))).toMatchObject({
    reason: "BAD_INPUT",
  });
});

it("ends a download that nobody reads, so that the log can be cleared", async () => {
  const rows = times(4000, (i) => ({ name: firmName(i), description: "x ".repeat(4000) }));
  const { url, path, firmgraph } = await serveHere(rows, { stallMilliseconds: 1500 });
  const socket = connectTo(Number(new URL(url).port), "127.0.0.1");
  socket.on("error", () => {}).write("GET /export/companies.csv HTTP/1.1\r\nhost: localhost\r\n\r\n");
  await once(socket, "readable");
  await firmgraph.delete(["list:0"]);
  const db = new Database(path, { timeout: 0 });
  onTestFinished(() => db.close());
  await vi.waitFor(() => expect(db.pragma("wal_checkpoint(TRUNCATE)")).toMatchObject([{ busy: 0 }]), 60_000);
  expect(await text(socket).catch(() => "")).not.toMatch(/\r\n0\r\n\r\n$/);
});

it("answers whatever is too large with TOO_LARGE", async () => {
  const { url, client } = await startService(["--max-upload", "1"]);
  const body = Buffer.alloc(30_000_000, " ");
  const chunked = Buffer.concat([Buffer.from(`${body.length.toString(16)}\r\n`), body, Buffer.from("\r\n0\r\n\r\n")]);
  for (const [route, type] of [
    ["match", "json"],
    ["uploads.create", "octet-stream"],
  ]) {
    const head = `POST /trpc/${route} HTTP/1.1\r\ncontent-type: application/${type}`;
    expect(await sendWhole(url, `${head}\r\ncontent-length: ${body.length}`, body)).toEqual([413, "TOO_LARGE"]);
    expect(await sendWhole(url, `${head}\r\ncontent-length: ${body.length}`, Buffer.alloc(0))).toEqual([
      413,
      "TOO_LARGE",
    ]);
    expect(await sendWhole(url, `${head}\r\ntransfer-encoding: chunked`, chunked)).toEqual([413, "TOO_LARGE"]);
  }
  const get = (path) => sendWhole(url, `GET /trpc/${path} HTTP/1.1`, Buffer.alloc(0));
  expect(await get(`whoami?input=${"x".repeat(100_000)}`)).toEqual([413, "TOO_LARGE"]);
  expect(await get(`${times(21, () => "whoami")}?batch=1`)).toEqual([400, "TOO_LARGE"]);
  expect(await failure(client.match.query({ records: times(101, shop) }))).toMatchObject({ reason: "TOO_LARGE" });
  expect(await failure(client.match.query({ records: [] }))).toMatchObject({ reason: "BAD_INPUT" });
});
