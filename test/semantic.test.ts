import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { hashText } from "../src/base/hash.ts";
import { secondsToWait } from "../src/engine/local/semantic/endpoint.ts";
import { cosineOf, sketchOf } from "../src/match/names/sketch.ts";
import { openDatabase } from "./support/database.ts";
import { firmName, times } from "./support/invented.ts";

const SYNONYMS = { "Bread House": "Maison du Pain" };
const ROWS = [...Object.entries(SYNONYMS).flat(), ...times(20, firmName)].map((name, id) => ({ id, name }));

const vectorOf = (text, dimension) => times(dimension, (i) => hashText(SYNONYMS[text] ?? text, i) / 2 ** 51 - 1);

/** A stand-in endpoint, which answers in reverse order. `fault` may answer a request in its place. */
async function endpoint({ dimension = 48, fault = () => undefined } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { input, model } = await json(request);
    requests.push({ input, model, path: request.url, authorization: request.headers.authorization });
    const data = input.map((text, index) => ({ index, embedding: vectorOf(text, dimension) })).reverse();
    const [status, body] = fault(requests.length, data) ?? [200, { data }];
    if (status) response.writeHead(status, { location: "/elsewhere" }).end(JSON.stringify(body));
    else request.socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const semantic = {
    url: `http://127.0.0.1:${server.address().port}`,
    model: "stand-in",
    weight: 12,
    batchSize: 8,
    retries: 2,
  };
  return { requests, config: { match: { semantic } } };
}

const joined = async ({ groups }) => (await groups()).filter((group) => group.length > 1);

it.each([
  [48, 1],
  [1536, 2],
])("joins names that share only their meaning, with %i dimensions and %i threads", async (dimension, threads) => {
  const database = openDatabase();
  const { config, requests } = await endpoint({ dimension });
  await database.load("list", ROWS);
  expect(await joined(database)).toEqual([]);
  await database.firmgraph.configure(config, { threads });
  expect(await joined(database)).toEqual([["0", "1"]]);
  expect(requests.map(({ input, path }) => [input.length, path])).toEqual(
    [8, 8, 6].map((size) => [size, "/v1/embeddings"]),
  );
  expect(JSON.stringify(database.firmgraph.why("list:0", "list:1"))).toContain("mean much the same");
});

it("asks for each name once, sends the key, and equals a rebuild", async () => {
  const database = openDatabase();
  const { config, requests } = await endpoint();
  vi.stubEnv("FIRMGRAPH_EMBEDDINGS_KEY", "secret");
  onTestFinished(() => vi.unstubAllEnvs());
  await database.load("list", ROWS.slice(1), { config });
  await database.load("list", [
    ...ROWS,
    { id: 99, name: ROWS[5].name, city: "Leeds" },
    { id: 98, website: "norvale.com" },
  ]);
  expect((await database.firmgraph.check()).problems).toEqual([]);
  expect(requests.flatMap(({ input }) => input).sort()).toEqual(ROWS.map(({ name }) => name).sort());
  expect(requests[0]).toMatchObject({ model: "stand-in", authorization: "Bearer secret" });
  expect(await joined(database)).toContainEqual(["0", "1"]);
});

it("tries again when the endpoint is busy or drops the line", async () => {
  const database = openDatabase();
  const { config } = await endpoint({ fault: (count) => ({ 1: [429, {}], 2: [0], 4: [503, {}] })[count] });
  await database.load("list", ROWS, { config });
  expect(await joined(database)).toEqual([["0", "1"]]);
});

it.each([
  [/answered 500/, () => [500, {}]],
  [/answered 401/, () => [401, {}]],
  [/answered 307/, () => [307, {}]],
  [/something other than embeddings/, () => [200, "<html>"]],
  [/one vector for each/, (data) => [200, { data: data.slice(1) }]],
  [
    /gave 3 numbers for a name, and before 48/,
    (data) => [200, { data: data.map(({ index }) => ({ index, embedding: [1, 2, 3] })) }],
  ],
])("leaves the database as it was when the endpoint fails: %s", async (message, answer) => {
  const { load, firmgraph, exportText } = openDatabase();
  let isFailing = true;
  const { config, requests } = await endpoint({
    fault: (count, data) => (isFailing && count > 1 ? answer(data) : undefined),
  });
  await load("list", ROWS.slice(0, 3));
  const state = async () => [await exportText("membership"), firmgraph.config(), firmgraph.runs()];
  const before = await state();
  await expect(load("list", ROWS, { config })).rejects.toThrow(message);
  expect(await state()).toEqual(before);
  isFailing = false;
  requests.length = 0;
  await load("list", ROWS, { config });
  expect(requests.flatMap(({ input }) => input)).toHaveLength(ROWS.length);
});

it.each([0, 0.5, 0.85, 0.95])("tells a cosine of %d from two sketches", (cosine) => {
  const [a, b] = [
    [1, 0, 0],
    [cosine, Math.sqrt(1 - cosine ** 2), 0],
  ].map((vector) => sketchOf(Float32Array.from(vector)));
  expect(Math.abs(Math.acos(cosineOf(a, b)) - Math.acos(cosine))).toBeLessThan(0.15);
});

it.each([
  ["7", 7],
  ["Sun, 06 Nov 1994 08:49:37 GMT", 30],
  ["Sunday, 06-Nov-94 08:49:37 GMT", 30],
  ["Sun Nov  6 08:49:37 1994", 30],
  ["soon", 0],
])("waits as long as a Retry-After of %s asks", (text, seconds) => {
  expect(secondsToWait(new Headers({ "retry-after": text, date: "Sun, 06 Nov 1994 08:49:07 GMT" }))).toBe(seconds);
});
