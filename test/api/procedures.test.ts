import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { followJob, paginate } from "../../client/index.ts";
import { generateSample } from "../../scripts/sample/generate.ts";
import { fromCsv } from "../support/database.ts";
import { shop } from "../support/invented.ts";
import { failure, startService } from "../support/service.ts";

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

it("answers queries", async () => {
  const { client, url } = await startService();
  const [{ id }] = (await client.companies.search.query({ query: "quay bakrey", country: "US" })).items;
  const company = await client.companies.get.query({ id });
  expect(company).toMatchObject({
    name: "Quay Bakery",
    recordCount: 2,
    locations: { items: [{ recordCount: 2 }], nextCursor: null },
  });
  expect(company.provenance[0]).toMatchObject({
    field: "name",
    record: "list:3",
    losers: [{ value: "QUAY BAKERY LLC" }],
  });

  for (const by of [
    { record: "list:4" },
    { domain: "https://www.quaybakery.com/menu" },
    { phone: "212-555-0142", country: "US" },
  ]) {
    expect((await client.companies.lookup.query(by)).items).toMatchObject([{ id }]);
  }
  expect((await client.companies.lookup.query({ phone: "+44 212 555 0142" })).items).toEqual([]);
  const location = company.locations.items[0].id;
  expect((await client.locations.get.query({ id: location })).companyId).toBe(id);
  expect((await client.locations.records.query({ id: location, limit: 1 })).nextCursor).not.toBeNull();
  expect((await client.records.get.query({ record: "list:4" })).raw.phone).toBe("(212) 555-0142");
  expect(await client.records.why.query({ a: "list:3", b: "list:0" })).toMatchObject({ company: { together: false } });
  expect((await client.companies.graph.query({ id })).edges).toMatchObject([
    { from: "list:3", to: "list:4", rule: "phone", status: "accepted" },
  ]);
  expect((await client.companies.history.query({ id })).items).toMatchObject([
    { kind: "created", run: { kind: "ingest" } },
  ]);
  expect(await client.statistics.query()).toMatchObject({
    records: 125,
    companies: 5,
    overlaps: [{ source: "list", other: "list", records: 122 }],
    questions: 2,
  });
  expect((await client.runs.list.query({})).items).toHaveLength(1);
  expect((await client.sources.list.query({})).items).toEqual([{ name: "list", records: 125, rejects: 0 }]);
  expect(await client.whoami.query()).toMatchObject({ role: "admin", requiresToken: false });

  const input = encodeURIComponent(JSON.stringify({ query: "quay" }));
  expect((await (await fetch(`${url}/trpc/companies.search?input=${input}`)).json()).result.data.items).toMatchObject([
    { id },
  ]);
  expect(fromCsv(await (await fetch(`${url}/export/companies.csv?input=${input}`)).text())).toMatchObject([
    { company_id: id },
  ]);
});

it("bounds every list of a chain, and pages through all of it", async () => {
  const { client } = await startService();
  const { id, locations, records } = await client.companies.get.query({ id: "list:50" });
  expect([locations.items.length, records.items.length]).toEqual([50, 50]);
  for (const list of [client.companies.locations, client.companies.records]) {
    const items = await all(paginate((cursor) => list.query({ id, cursor, limit: 7 })));
    expect(new Set(items.map((item) => item.ref ?? item.id)).size).toBe(120);
  }
  expect(await all(paginate((cursor) => client.companies.search.query({ cursor, limit: 2 })))).toHaveLength(5);
  expect(await all(paginate((cursor) => client.changes.list.query({ cursor, entity: "record" })))).toHaveLength(125);
  const graph = await client.companies.graph.query({ id, limit: 10 });
  expect([
    graph.truncated,
    graph.nodes.filter(({ kind }) => kind === "record").length,
    graph.nodes.some(({ kind }) => kind === "hub"),
  ]).toEqual([true, 10, true]);
});

it("matches loose records as a load would, and stores nothing", async () => {
  const { client } = await startService();
  const records = [
    { "Company Name": "Quay Bakery L.L.C.", Phone: 2125550142, Street: "12 Quay St" },
    shop(999),
    { name: "Nothing Like It" },
  ];
  const [bakery, store, stranger] = await client.match.query({ records });
  expect(bakery.locations).toMatchObject([{ accepted: true, location: { name: "Quay Bakery" } }]);
  expect(store).toMatchObject({
    companies: [{ accepted: true, company: { name: "Norvale" }, hub: expect.any(String) }],
    locations: [],
  });
  expect(stranger.companies).toEqual([]);
  expect((await client.statistics.query()).records).toBe(125);

  const stored = await client.records.upsert.mutate({
    source: "crm",
    records: records.map((values, key) => ({ key: `${key}`, values })),
  });
  expect(stored.records.slice(0, 2).map(({ companyId }) => companyId)).toEqual(
    [bakery, store].map(({ companies }) => companies[0].company.id),
  );
  const { score } = await client.records.why.query({ a: "crm:0", b: bakery.companies[0].record });
  expect(score).toEqual(bakery.companies[0].comparison);
  expect((await client.records.delete.mutate({ records: ["crm:0"] })).deleted).toBe(1);
  expect((await client.sources.remove.mutate({ source: "crm" })).deleted).toBe(2);
});

it("makes corrections", async () => {
  const { client } = await startService();
  const { decisions, companies } = client;
  const [first, second] = await Promise.all(["list:0", "list:3"].map((id) => companies.get.query({ id })));
  const merge = { ids: [first.id, second.id], versions: { [first.id]: first.version } };
  expect(await decisions.preview.mutate({ kind: "merge", ...merge })).toMatchObject({
    run: null,
    companies: [{ recordCount: 3 }],
  });
  const { decision } = await decisions.merge.mutate({ ...merge, note: "one owner" });
  expect(await companies.get.query({ id: second.id })).toMatchObject({ id: first.id, redirectedFrom: second.id });
  expect(
    await failure(decisions.setField.mutate({ id: first.id, field: "name", value: "X", versions: merge.versions })),
  ).toMatchObject({ code: "CONFLICT", reason: "CONFLICT" });
  expect(await failure(decisions.split.mutate({ records: ["list:0"] }))).toMatchObject({
    code: "CONFLICT",
    reason: "CONTRADICTION",
  });
  await decisions.undo.mutate({ id: decision.id });

  expect((await decisions.split.mutate({ records: ["list:4"], level: "location" })).locations).toHaveLength(2);
  expect((await decisions.setField.mutate({ id: first.id, field: "name", value: "Alder" })).companies[0].name).toBe(
    "Alder",
  );
  const [{ a, b, versions }] = (await client.review.list.query({})).items;
  const pair = { a: a.record.ref, b: b.record.ref };
  const branches = await decisions.branches.mutate({ ...pair, versions });
  expect(branches.companies).toMatchObject([{ recordCount: 2, locationCount: 2 }]);
  await decisions.undo.mutate({ id: branches.decision.id });
  expect((await decisions.reject.mutate(pair)).companies).toHaveLength(2);
  expect((await decisions.confirm.mutate({ a: "list:3", b: "list:50" })).companies).toHaveLength(1);
  expect(
    (await decisions.list.query({})).items.map(({ kind, undoneAt }) => `${kind}${undoneAt ? " undone" : ""}`),
  ).toEqual(["confirm", "reject", "confirm undone", "set", "split", "merge undone"]);
});

it("loads an uploaded file as a job", async () => {
  const { client } = await startService();
  const { upload } = await client.uploads.create.mutate(
    new Blob(["ref;outlet;town\n1;Quay Bakery;Albany\n2;Broken\n3;Tosca Hall;Troy\n"]),
  );
  const file = { upload, fileName: "../../leads.csv" };
  expect(await client.uploads.inspect.query(file)).toMatchObject({
    source: "leads",
    columns: [
      { field: null },
      { name: "outlet", field: null, samples: ["Quay Bakery", "Tosca Hall"] },
      { field: "city" },
    ],
  });
  const failed = await client.jobs.start.mutate(file);
  expect(await failure(followJob(client, failed.id))).toMatchObject({
    reason: "BAD_INPUT",
    message: expect.stringMatching(/^leads.csv has no column/),
  });

  const options = { ...file, key: "ref", map: { name: "outlet" } };
  expect(await followJob(client, (await client.jobs.start.mutate({ ...options, dryRun: true })).id)).toMatchObject({
    run: null,
    records: 127,
  });
  const { id } = await client.jobs.start.mutate(options);
  expect((await followJob(client, id)).sources).toMatchObject([{ added: 2, rejects: 1 }]);
  expect((await client.jobs.get.query({ id })).state).toBe("done");
  expect((await client.sources.rejects.query({ source: "leads" })).items).toMatchObject([
    { line: 3, text: "2;Broken" },
  ]);
});

it("answers from the earlier state during a load, and has a correction wait its turn", async () => {
  const { client, folder } = await startService();
  const { sources } = generateSample(folder, 20_000);
  const { upload } = await client.uploads.create.mutate(new Blob([readFileSync(sources[2])]));
  const { id } = await client.jobs.start.mutate({ upload, fileName: "google.csv" });
  const stages = new Set();
  const load = followJob(client, id, (job) => job.progress && stages.add(job.progress.stage));
  const correction = client.decisions.split.mutate({ records: ["list:4"] });
  const totals = [];
  while ((await client.jobs.get.query({ id })).state !== "done") totals.push((await client.statistics.query()).records);
  const { records, run } = await load;
  expect(totals.filter((total) => total === 125).length).toBeGreaterThan(1);
  expect(totals.filter((total) => total !== 125 && total !== records)).toEqual([]);
  expect((await correction).run).toBe(run + 1);
  expect(stages).toContain("matching");
});

it("gives errors a code and a message, and no stack or path", async () => {
  const { client, url, folder } = await startService();
  const { companies } = client;
  const cases = [
    [companies.get.query({ id: "C999" }), "NOT_FOUND", /no company C999/],
    [companies.get.query({ id: 7 }), "BAD_REQUEST", /expected string/],
    [companies.search.query({ limit: 5000 }), "BAD_REQUEST", /limit/],
    [companies.search.query({ query: "x".repeat(201) }), "BAD_REQUEST", /query/],
    [companies.search.query({ cursor: "1 OR 1" }), "BAD_REQUEST", /cursor/],
    [companies.lookup.query({}), "BAD_REQUEST", /one of record, domain and phone/],
    [client.match.query({ records: [{ amount: 3 }] }), "BAD_REQUEST", /Record 1 has no column/],
    [client.match.query({ records: Array(101).fill({ name: "a" }) }), "BAD_REQUEST", /100/],
    [client.decisions.undo.mutate({ id: 9 }), "NOT_FOUND", /no decision 9/],
    [client.jobs.start.mutate({ upload: `${folder}/list.csv`, fileName: "list.csv" }), "BAD_REQUEST", /UUID/],
    [
      client.jobs.start.mutate({ upload: crypto.randomUUID(), fileName: `${folder}/list.csv` }),
      "NOT_FOUND",
      /no such upload/,
    ],
    [followJob(client, crypto.randomUUID()), "NOT_FOUND", /no such job/],
  ].map(([call, ...expected]) => [failure(call), ...expected]);
  for (const [outcome, code, message] of cases)
    expect(await outcome).toMatchObject({ code, message: expect.stringMatching(message) });
  for (const path of ["companies.get?input={", "nothing.here", 'companies.get?input={"id":"C999"}']) {
    expect(await (await fetch(`${url}/trpc/${path}`)).text()).not.toMatch(/stack|node_modules|firmgraph-test/);
  }
});
