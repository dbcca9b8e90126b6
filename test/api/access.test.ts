import { readFileSync } from "node:fs";
import { request } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { createClient, followJob } from "../../client/index.ts";
import { isLoopback } from "../../src/api/access.ts";
import { appRouter } from "../../src/api/router.ts";
import { cliIn, ROOT, serve } from "../support/cli.ts";
import { resolve } from "../support/database.ts";
import { failure, ROWS, startService } from "../support/service.ts";

const NEEDS = {
  reader: `whoami statistics report match companies.search companies.get companies.lookup companies.locations companies.records
    companies.graph companies.history locations.get locations.records records.get records.why review.list decisions.list
    changes.list runs.list sources.list sources.columns sources.rejects families.get families.search families.changes families.review
    review.causes review.get audit.get`,
  reviewer: `decisions.merge decisions.split decisions.confirm decisions.reject decisions.branches decisions.setField
    decisions.preview decisions.undo decisions.sameFamily decisions.setParent decisions.separate decisions.ignore
    files.upload files.profile files.match files.dedupe files.job review.next review.answer review.skip
    review.answerSheet decisions.alias audit.start audit.answer`,
  admin: `records.upsert records.delete sources.remove uploads.create uploads.inspect uploads.attach jobs.start jobs.get
    jobs.running jobs.watch sql train runs.rollback records.erase`,
};
const ROLES = Object.keys(NEEDS);
const PROCEDURES = appRouter._def.procedures;
const TABLE = ROLES.flatMap((role) => NEEDS[role].split(/\s+/).map((path) => ({ path, role })));

/** Calls a procedure with an input that changes nothing. Access is checked before the input is. */
function call(client, path) {
  if (path === "jobs.watch") return followJob(client, "none");
  return path
    .split(".")
    .reduce((at, step) => at[step], client)
    [PROCEDURES[path]._def.type === "query" ? "query" : "mutate"]({});
}

function send(url, { path = "/trpc/whoami", method = "GET", headers = {}, chunks = [] }) {
  return new Promise((done, fail) => {
    const outgoing = request(`${url}${path}`, { method, headers }, (response) => done(response.resume().statusCode)).on(
      "error",
      fail,
    );
    for (const chunk of chunks) outgoing.write(chunk);
    if (headers["content-length"]) outgoing.flushHeaders();
    else outgoing.end();
  });
}

it("has every procedure in this table and in the docs", () => {
  expect(TABLE.map(({ path }) => path).sort()).toEqual(Object.keys(PROCEDURES).sort());
  const docs = readFileSync(`${ROOT}docs/api.md`, "utf8");
  expect(Object.keys(PROCEDURES).filter((path) => !docs.includes(`\`${path}\``))).toEqual([]);
});

it("refuses each role where it must, and nowhere else", async () => {
  const { path: database, folder } = await resolve(ROWS);
  const token = (...parameters) => cliIn(folder).json("token", ...parameters, "--db", database);
  const secrets = Object.fromEntries(
    ROLES.map((role) => [role, token("create", `the ${role}`, "--role", role).secret]),
  );
  const server = await serve(database, ["--require-token"]);
  onTestFinished(() => server.stop());
  const clientWith = (secret) => createClient({ url: server.url, token: secret });

  const outcomes = [];
  const expected = [];
  for (const [caller, secret] of [["nobody", undefined], ["a guess", "fg_wrong"], ...Object.entries(secrets)]) {
    for (const { path, role } of TABLE) {
      const { code } = await failure(call(clientWith(secret), path));
      outcomes.push([caller, path, ["UNAUTHORIZED", "FORBIDDEN"].includes(code) ? code : "allowed"]);
      expected.push([
        caller,
        path,
        !ROLES.includes(caller)
          ? "UNAUTHORIZED"
          : ROLES.indexOf(caller) < ROLES.indexOf(role)
            ? "FORBIDDEN"
            : "allowed",
      ]);
    }
  }
  expect(outcomes).toEqual(expected);
  expect([
    await send(server.url, { path: "/export/companies.csv" }),
    await send(server.url, { path: "/healthz" }),
  ]).toEqual([401, 200]);

  const reviewer = clientWith(secrets.reviewer);
  expect(
    (await reviewer.decisions.split.mutate({ records: ["list:4"], author: "somebody else" })).decision.author,
  ).toBe("the reviewer");
  token("revoke", "the reviewer");
  expect((await failure(reviewer.whoami.query())).code).toBe("UNAUTHORIZED");
  expect(token("list").map(({ name }) => name)).toEqual(["the admin", "the reader"]);
  const traces = [
    readFileSync(database, "latin1"),
    readFileSync(`${database}-wal`, "latin1"),
    server.log.join(""),
  ].join("");
  expect(Object.values(secrets).filter((secret) => traces.includes(secret))).toEqual([]);
});

it("takes only loopback addresses for loopback", () => {
  expect(["127.0.0.1", "127.8.0.1", "localhost", "::1"].filter(isLoopback)).toHaveLength(4);
  expect(
    ["0.0.0.0", "::", "", "192.0.2.1", "127.0.0.1.example.org", "localhost.example.org"].filter(isLoopback),
  ).toEqual([]);
});

it("will not start on another address without tokens", async () => {
  const { path } = await resolve(ROWS);
  await expect(serve(path, ["--host", "0.0.0.0"])).rejects.toThrow(/needs tokens, and there are none/);
});

it("refuses foreign Host and Origin headers on loopback", async () => {
  const { url } = await startService();
  const statusWith = (headers) => send(url, { headers });
  expect([await statusWith({}), await statusWith({ origin: url }), await statusWith({ host: "localhost:1" })]).toEqual([
    200, 200, 200,
  ]);
  for (const headers of [
    { host: "site.example" },
    { origin: "http://site.example" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
  ]) {
    expect(await statusWith(headers)).toBe(403);
  }
});

it("refuses what is past a limit without reading it", async () => {
  const { url, client } = await startService(["--max-upload", "1"]);
  const post = (path, type, more) =>
    send(url, { path, method: "POST", ...more, headers: { "content-type": type, ...more.headers } });
  const promised = { headers: { "content-length": String(2 ** 31) } };
  expect(await post("/trpc/match", "application/json", promised)).toBe(413);
  expect(await post("/trpc/uploads.create", "application/json", promised)).toBe(413);
  expect(await post("/trpc/uploads.create", "application/octet-stream", promised)).toBe(413);
  expect(await post("/trpc/uploads.create", "application/octet-stream", { chunks: [Buffer.alloc(2 ** 20 + 1)] })).toBe(
    413,
  );
  expect(await send(url, { path: `/trpc/${Array(21).fill("whoami")}?batch=1` })).toBe(400);
  expect((await client.whoami.query()).role).toBe("admin");
});

it("gives the result of a job to reviewers only", async () => {
  const { path: database, folder } = await resolve(ROWS);
  const [reader, reviewer] = ["reader", "reviewer"].map(
    (role) => cliIn(folder).json("token", "create", role, "--role", role, "--db", database).secret,
  );
  const server = await serve(database, ["--require-token"]);
  onTestFinished(() => server.stop());
  const { files } = createClient({ url: server.url, token: reviewer });
  const { upload } = await files.upload.mutate(new Blob(["name\nQuay Bakery\n"]));
  const { id } = await files.match.mutate({ upload, fileName: "leads.csv" });
  await expect.poll(async () => (await files.job.query({ id })).state, { timeout: 30_000 }).toBe("done");
  const { download } = (await files.job.query({ id })).summary;
  const statusFor = (path, secret) => send(server.url, { path, headers: { authorization: `Bearer ${secret}` } });
  const encoded = download.replace("results", "%72esults");
  expect([
    await statusFor(download, reader),
    await statusFor(encoded, reader),
    await statusFor(download, reviewer),
  ]).toEqual([403, 403, 200]);
});
