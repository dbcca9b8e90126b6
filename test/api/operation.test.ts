import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { generateSample } from "../../scripts/sample/generate.ts";
import { cliIn } from "../support/cli.ts";
import { startService } from "../support/service.ts";

it("reports its health, logs JSON without users' text, and stops cleanly", async () => {
  const { url, client, stop, log } = await startService();
  expect(await (await fetch(`${url}/healthz`)).json()).toEqual({ status: "ok" });
  await fetch(`${url}/trpc/companies.search?input={"query":"confidential"}`);
  await client.decisions.split.mutate({ records: ["list:4"] });
  expect(await stop()).toBe(0);
  const entries = log.map((line) => JSON.parse(line));
  expect(entries.map(({ msg }) => msg)).toEqual(["listening", "request", "request", "stopping", "stopped"]);
  expect(entries[1]).toMatchObject({ level: "info", path: "/trpc/companies.search", status: 200 });
  expect(log.join("")).not.toContain("confidential");
});

it("leaves the database whole when it is stopped during a load", async () => {
  const { client, folder, firmgraph, stop } = await startService();
  const { upload } = await client.uploads.create.mutate(
    new Blob([readFileSync(generateSample(folder, 10_000).sources[2])]),
  );
  await client.jobs.start.mutate({ upload, fileName: "google.csv" });
  expect(await stop()).toBe(0);
  expect((await firmgraph.check()).problems).toEqual([]);
});

it("says so when its port is taken", async () => {
  const { url, folder, path } = await startService();
  const { status, stderr } = cliIn(folder)("serve", "--db", path, "--port", new URL(url).port);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: Port \d+ is in use/)]);
});
