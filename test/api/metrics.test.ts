import { expect, it, onTestFinished } from "vitest";
import { createClient, followJob } from "../../client/index.ts";
import { cliIn, serve } from "../support/cli.ts";
import { resolve, writeFile } from "../support/database.ts";
import { failure, ROWS } from "../support/service.ts";

it("counts requests, loads and questions for a caller with a token", async () => {
  const { path, folder, firmgraph } = await resolve(ROWS);
  const { secret } = cliIn(folder).json("token", "create", "ops", "--role", "admin", "--db", path);
  const { url, stop } = await serve(path, ["--require-token"]);
  onTestFinished(stop);
  const get = (route) => fetch(url + route, { headers: { authorization: `Bearer ${secret}` } });
  const client = createClient({ url, token: secret });
  expect((await fetch(`${url}/metrics`)).status).toBe(401);

  await client.companies.get.query({ id: "C1" });
  for (const route of ["/api/companies/get?id=C1", "/api/companies/get?id=C999", "/api/Quay", "/Quay"])
    await get(route);
  const { upload } = await client.uploads.create.mutate(new Blob(["amount\n1\n"]));
  await failure(followJob(client, (await client.jobs.start.mutate({ upload, fileName: "bad.csv" })).id));
  await firmgraph.ingest([writeFile(folder, "more.csv", [{ name: "Pellam Roofing" }])]);

  const reply = await get("/metrics");
  const text = await reply.text();
  const samples = Object.fromEntries(
    text.split("\n").map((line) => [line.replace(/^firmgraph_| \S+$/g, ""), Number(line.split(" ").at(-1))]),
  );
  expect(samples).toMatchObject({
    'requests_total{route="companies.get",status="200"}': 2,
    'requests_total{route="companies.get",status="404"}': 1,
    'request_duration_seconds_count{route="companies.get"}': 3,
    'entities{kind="records"}': ROWS.length + 1,
    loads_total: 2,
    load_failures_total: 1,
    write_queue_length: 0,
    review_queue_length: firmgraph.review().total,
  });
  expect(samples.review_queue_length).toBeGreaterThan(0);
  expect(samples.last_load_timestamp_seconds * 1000).toBeGreaterThanOrEqual(
    Date.parse(firmgraph.runs().items[0].startedAt),
  );
  expect([reply.headers.get("content-type"), text.includes("Quay")]).toEqual([
    expect.stringMatching(/^text\/plain/),
    false,
  ]);
});
