import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { fromCsv, openDatabase, resolve, writeFile } from "../support/database.ts";
import { firmName, phone, times } from "../support/invented.ts";
import { ROWS, startService } from "../support/service.ts";

const LEADS = [
  { ref: "007", company: "Unheard Of Ltd", phone: "", town: "Leeds", country: "GB", zip: "" },
  { ref: "002", company: "Quay Bakery L.L.C.", phone: "212-555-0142", town: "Albany", country: "US", zip: "01234" },
  { ref: "003", company: "Alder Trading", phone: "", town: "Leeds", country: "GB", zip: "" },
  { ref: "002", company: "", phone: "", town: "", country: "", zip: "" },
];

it("gives back the file's own rows, in order, with what is known, and stores nothing", async () => {
  const { folder, path, firmgraph } = await resolve(ROWS);
  writeFile(folder, "leads.csv", LEADS);
  const { stdout, stderr } = cliIn(folder)("match", "leads.csv", "--db", path);
  const rows = fromCsv(stdout);
  expect(rows).toMatchObject(LEADS);
  expect(Object.keys(rows[0]).slice(0, 8)).toEqual([...Object.keys(LEADS[0]), "company_id", "location_id"]);
  expect(rows[1]).toMatchObject({ match: "match", company_id: firmgraph.record("list:3").companyId });
  expect(rows[1].matched_name).toBe("Quay Bakery");
  expect(rows[1].match_reason).toMatch(/phone/);
  expect([rows[0], rows[3]]).toMatchObject(times(2, () => ({ match: "none", company_id: "", location_id: "" })));
  expect(stderr).toMatch(/^4 rows: \d matched/m);
  expect(firmgraph.runs().items).toHaveLength(1);
});

it("refuses a row whose legal form contradicts the company's, as a load does", async () => {
  const { folder, firmgraph } = await resolve(ROWS);
  const out = join(folder, "out.csv");
  await firmgraph.matchFile(writeFile(folder, "leads.csv", [{ ...LEADS[1], company: "Quay Bakery Inc" }]), out);
  expect(fromCsv(readFileSync(out, "utf8"))).toMatchObject([{ match: "possible", company_id: "" }]);
});

it("calls a row that fits two companies possible, and gives it no id", async () => {
  const { folder, firmgraph } = await resolve(ROWS.slice(0, 2));
  const out = join(folder, "out.csv");
  await firmgraph.matchFile(writeFile(folder, "leads.csv", [ROWS[2]]), out);
  const [row] = fromCsv(readFileSync(out, "utf8"));
  expect(row).toMatchObject({ match: "possible", company_id: "", possible_company_id: expect.stringMatching(/^C/) });
});

it.each([1, 2])("agrees with a load of the file, on %i threads", async (threads) => {
  const { folder, firmgraph, load, table } = openDatabase();
  await load(
    "known",
    times(1500, (at) => ({ name: `${firmName(at)} Ltd`, phone: phone(at) })),
  );
  const leads = times(2500, (at) => ({ id: `n${at}`, name: firmName(at * 2).toUpperCase(), phone: phone(at * 2) }));
  const out = join(folder, "out.csv");
  const summary = await firmgraph.matchFile(writeFile(folder, "leads.csv", leads), out, { threads });
  expect(summary.match).toBeGreaterThanOrEqual(750);
  const known = new Set((await table("membership")).map((row) => row.company_id));
  await load("leads", leads);
  const loaded = leads
    .map(({ id }) => firmgraph.record(`leads:${id}`).companyId)
    .map((id) => (known.has(id) ? id : ""));
  const matched = fromCsv(readFileSync(out, "utf8")).map((row) => row.company_id);
  expect(matched.slice(0, 750)).toEqual(loaded.slice(0, 750));
  // A load also counts the file's own words, which can tip a pair of made-up names that happen to be alike.
  expect(matched.filter((id, at) => id !== loaded[at]).length).toBeLessThan(3);
});

it("keeps the place of a row that cannot be read, and a column of ours that the file has too", async () => {
  const { folder, firmgraph } = await resolve(ROWS);
  const out = join(folder, "out.csv");
  const file = writeFile(folder, "leads.csv", "name,company_id\nOrlin,7\ntoo,many,cells\nVantry,8\nZalvex,9\n");
  expect(await firmgraph.matchFile(file, out)).toMatchObject({ rows: 4, rejects: 1 });
  const rows = fromCsv(readFileSync(out, "utf8"));
  expect(rows.map(({ name }) => name)).toEqual(["Orlin", "too", "Vantry", "Zalvex"]);
  expect(rows[0]).toMatchObject({ company_id: "7", firmgraph_company_id: "" });
  expect(rows[1].match_reason).toMatch(/^line 3 was not read/);
});

it("says what to do where nothing is loaded", async () => {
  const { folder, firmgraph } = openDatabase();
  const matching = firmgraph.matchFile(writeFile(folder, "leads.csv", LEADS), join(folder, "out.csv"));
  await expect(matching).rejects.toThrow(/nothing to match against yet/);
});

it("matches and deduplicates an upload, and serves the result", async () => {
  const { url, client, folder } = await startService();
  const { upload } = await client.files.upload.mutate(
    new Blob([readFileSync(writeFile(folder, "leads.csv", [...LEADS, LEADS[1]]))]),
  );
  const resultOf = async ({ id }) => {
    await expect.poll(async () => (await client.files.job.query({ id })).state, { timeout: 30_000 }).toBe("done");
    const { summary } = await client.files.job.query({ id });
    return fromCsv(await (await fetch(url + summary.download)).text());
  };
  const file = { upload, fileName: "leads.csv" };
  expect((await resultOf(await client.files.match.mutate(file)))[1].matched_name).toBe("Quay Bakery");
  const bakeries = (await resultOf(await client.files.dedupe.mutate(file))).filter(({ zip }) => zip);
  expect(bakeries).toMatchObject([{ records: "2", zip: "01234" }]);
});

it("puts a row that repeats a stored record where that is, and sees the latest small write", async () => {
  const { folder, firmgraph } = await resolve(times(400, (at) => ({ name: firmName(at), phone: phone(at) })));
  await firmgraph.upsert("late", [{ key: "1", values: ROWS[3] }]);
  await firmgraph.delete(["list:0"]);
  const leads = [ROWS[3], ROWS[4], ...times(400, (at) => ({ name: firmName(at), phone: phone(at) }))];
  const out = join(folder, "out.csv");
  await firmgraph.matchFile(writeFile(folder, "leads.csv", leads), out);
  const [same, alike, gone] = fromCsv(readFileSync(out, "utf8"));
  const { companyId, locationId } = firmgraph.record("late:1");
  expect(same).toMatchObject({
    company_id: companyId,
    location_id: locationId,
    match_reason: expect.stringMatching(/^the same as late:1/),
  });
  expect([alike.company_id, gone.match]).toEqual([companyId, "none"]);
});
