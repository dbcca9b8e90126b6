import Ajv from "ajv/dist/2020.js";
import { expect, it, onTestFinished } from "vitest";
import { appRouter } from "../../src/api/router.ts";
import { cliIn, serve } from "../support/cli.ts";
import { resolve } from "../support/database.ts";
import { failure, ROWS, startService } from "../support/service.ts";

const JSON_TYPE = { "content-type": "application/json" };

/** Calls as the document says to, and checks each answer against it. */
async function restOf(url, headers = {}) {
  const document = await (await fetch(`${url}/openapi.json`)).json();
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(document, "api");
  async function call(name, input = {}) {
    const path = `/api/${name.replaceAll(".", "/")}`;
    const [method] = Object.keys(document.paths[path]);
    const isBytes = input instanceof Uint8Array;
    const reply = await (method === "get"
      ? fetch(`${url}${path}?${new URLSearchParams(input)}`, { headers })
      : fetch(url + path, {
          method,
          headers: { ...headers, ...(isBytes ? { "content-type": "application/octet-stream" } : JSON_TYPE) },
          body: isBytes ? input : JSON.stringify(input),
        }));
    const body = await reply.json();
    const at = reply.ok ? `paths/${path.replaceAll("/", "~1")}/${method}` : "components";
    const validate = ajv.getSchema(`api#/${at}/responses/${reply.status}/content/application~1json/schema`);
    expect([name, validate(body) || validate.errors]).toEqual([name, true]);
    expect([name, validate(Array.isArray(body) ? [{}] : {})]).toEqual([name, false]);
    return { status: reply.status, body, headers: reply.headers };
  }
  return { document, call };
}

it("describes every procedure, and answers as tRPC does and as the schemas say", async () => {
  const { url, client } = await startService([], [...ROWS, { name: "Zalvex UK Ltd" }, { name: "Zalvex GmbH" }]);
  const { document, call } = await restOf(url);
  const described = Object.keys(document.paths).map((path) => path.slice(5).replaceAll("/", "."));
  expect([...described, "jobs.watch"].sort()).toEqual(Object.keys(appRouter._def.procedures).sort());

  for (const [name, input] of Object.entries({
    statistics: undefined,
    report: { name: "coverage", limit: 3 },
    match: { records: [{ name: "Quay Bakery", phone: ["+12125550142"] }] },
    sql: { query: "SELECT name, records FROM companies" },
    "companies.search": { query: "12", minRecords: 1, limit: 2 },
    "companies.get": { id: "list:3" },
    "companies.graph": { id: "list:3" },
    "companies.history": { id: "list:3" },
    "locations.get": { id: "list:3" },
    "families.get": { id: "list:125" },
    "records.why": { a: "list:0", b: "list:2" },
    "review.list": { longShots: true },
    "changes.list": {},
    "runs.list": {},
  })) {
    const procedure = name.split(".").reduce((at, step) => at[step], client);
    expect((await call(name, input)).body).toEqual(await procedure.query(input));
  }
  expect((await call("decisions.split", { records: ["list:4"] })).body.companies).toHaveLength(2);
  const { upload } = (await call("uploads.create", Buffer.from("name\nPellam Roofing\n"))).body;
  const { id } = (await call("jobs.start", { upload, fileName: "more.csv" })).body;
  await expect.poll(async () => (await call("jobs.get", { id })).body.state, { timeout: 30_000 }).toBe("done");
});

it("has tRPC's errors, limits and warnings", async () => {
  const { url, client } = await startService();
  const { call } = await restOf(url);
  const { status, body } = await call("companies.get", { id: "C999" });
  const { code, reason, message } = await failure(client.companies.get.query({ id: "C999" }));
  expect([status, body.error]).toMatchObject([404, { message, data: { code, reason } }]);
  expect((await call("companies.search", { limit: "many" })).body.error.message).toMatch(/limit/);
  expect((await call("companies.search", { limit: 1001 })).body.error.data.reason).toBe("TOO_LARGE");
  expect((await call("match", { records: [{ name: "x".repeat(5 * 2 ** 20) }] })).status).toBe(413);
  expect((await call("companies.search", { contry: "GB" })).headers.get("firmgraph-warning")).toMatch(/contry/);

  const statusOf = async (path, init) => (await fetch(url + path, init)).status;
  expect([
    await statusOf("/api/nothing"),
    await statusOf("/api/decisions/undo?id=1"),
    await statusOf("/api/decisions/undo", { method: "POST", body: '{"id":1}' }),
    await statusOf("/api/decisions/undo", { method: "POST", headers: JSON_TYPE, body: "{" }),
  ]).toEqual([404, 405, 415, 400]);
  const untyped = await fetch(`${url}/api/uploads/create`, { method: "POST" });
  expect([untyped.status, untyped.headers.get("content-type")]).toEqual([415, "application/json"]);
});

it("has tRPC's roles", async () => {
  const { path, folder } = await resolve(ROWS);
  const { secret } = cliIn(folder).json("token", "create", "analyst", "--db", path);
  const server = await serve(path, ["--require-token"]);
  onTestFinished(() => server.stop());
  const [nobody, reader] = [await restOf(server.url), await restOf(server.url, { authorization: `Bearer ${secret}` })];
  expect([
    (await nobody.call("whoami")).status,
    (await reader.call("whoami")).body.role,
    (await reader.call("decisions.split", { records: ["list:4"] })).status,
    (await reader.call("uploads.create", Buffer.from("name"))).status,
  ]).toEqual([401, "reader", 403, 403]);
});
