import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { cliIn, serve } from "../support/cli.ts";
import { fromCsv, openDatabase, resolve } from "../support/database.ts";
import { button, main, open, sees } from "../support/pages.ts";
import { ROWS, startService } from "../support/service.ts";

it("uploads a file, mends its mapping, previews it, loads it and shows the rejects", async () => {
  const { path, firmgraph } = openDatabase();
  const server = await serve(path);
  onTestFinished(() => server.stop());
  const page = await open(server.url);
  await sees(main(page), /No records yet/);
  await page.getByRole("link", { name: "Load a file" }).click();
  const buffer = Buffer.from("id;outlet;town\n1;Quay Bakery;Albany\n2;Broken\n3;QUAY BAKERY;Albany\n");
  await page.getByLabel("Choose a file").setInputFiles({ name: "leads.csv", mimeType: "text/csv", buffer });
  await sees(main(page), /Quay Bakery\s+·\s+QUAY BAKERY/);
  await button(page, "Preview changes").click();
  await sees(page.getByRole("alert"), /no column that holds a name/);

  await page.getByLabel("Field of outlet").selectOption("name");
  await button(page, "Preview changes").click();
  await sees(page.getByLabel("What the load would change"), /Added\s+2[\s\S]*Companies: 1 created/);
  expect(firmgraph.sources().items).toEqual([]);
  await button(page, "Run the load").click();
  await page.getByRole("link", { name: "Read 1 reject" }).click();
  await sees(main(page), /3\s+The row has 2 fields and the header has 3\s+2;Broken/);
  await page.getByRole("link", { name: "Overview" }).click();
  await sees(main(page), /Records\s+2[\s\S]*Companies\s+1[\s\S]*Load of leads/);
});

it("searches as one types, keeps the view in the URL, pages and exports", async () => {
  const page = await open((await startService()).url, "/companies");
  await sees(main(page), /Norvale/);
  await page.keyboard.press("/");
  await page.keyboard.type("quay bak");
  await expect.poll(() => page.locator("tbody tr").count()).toBe(1);
  await page.reload();
  await sees(page.locator("tbody"), /^Quay Bakery/);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export CSV").click()]);
  const text = readFileSync(await download.path(), "utf8");
  expect(text[0]).toBe("\ufeff");
  expect(fromCsv(text.slice(1))).toMatchObject([{ name: "Quay Bakery" }]);
  await page.getByLabel("Country").fill("Germany");
  await sees(main(page), /No company matches/);

  await page.goto(new URL("/companies/list:50/locations", page.url()).href);
  await button(page, "Next").click();
  await page.reload();
  await sees(page.getByLabel("Pages"), /26–50 of 120/);
});

it("shows where a value came from, and lets another be picked", async () => {
  const page = await open((await startService()).url, "/companies/list:3");
  const name = page.getByLabel("Name", { exact: true });
  await name.locator("summary").press("Enter");
  await sees(name, /its best spelling\. From list:3[\s\S]*QUAY BAKERY LLC list:4/);
  await button(name, "Use this").click();
  await sees(page.getByRole("heading", { level: 1 }), /^QUAY BAKERY LLC$/);
  await sees(name, /Set by .* in decision 1/);
  await button(page, "Undo").click();
  await sees(page.getByRole("heading", { level: 1 }), /^Quay Bakery$/);
});

it("draws the graph, with the evidence of an edge that is clicked", async () => {
  const page = await open((await startService()).url, "/companies/list:3/graph");
  const canvas = page.getByRole("img", { name: /records and their edges/ });
  await canvas.locator("canvas").first().waitFor();
  await expect
    .poll(async () => {
      // The one edge of two records passes through the middle.
      await canvas.click();
      return page.getByRole("region", { name: "Evidence" }).innerText();
    })
    .toMatch(/The same phone number/);
});

it("splits, merges over a contradiction, and undoes from the log", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/companies/list:3/records");
  await sees(page.locator("mark").first(), /LLC/);
  await page.getByLabel("Select list:4").check();
  await button(page, "Split out 1 record").click();
  await sees(page.getByLabel("Preview"), /Afterwards, 2 companies/);
  expect(firmgraph.company("list:3").recordCount).toBe(2);
  await page.getByLabel("Note").fill("another owner");
  await page.keyboard.press("Enter");
  await expect.poll(() => firmgraph.company("list:3").recordCount).toBe(1);
  await sees(page.getByRole("link", { name: /^Records/ }), /1/);

  await button(page, "Merge with…").click();
  await button(page, /QUAY BAKERY LLC/).click();
  await sees(page.getByRole("alert"), /contradicts decision 1/);
  await button(page, "Supersede it").click();
  await sees(page.getByLabel("Preview"), /1 company, overruling decision 1/);
  await button(page, "Merge").click();
  await expect.poll(() => firmgraph.company("list:3").recordCount).toBe(2);
  await page.getByRole("link", { name: "History" }).click();
  await sees(main(page), /merged into[\s\S]*lost records to/);

  await page.getByRole("link", { name: "Decisions" }).click();
  await sees(main(page), /another owner/);
  await button(page, "Undo decision 2").click();
  await sees(main(page), /Undone by/);
  expect(firmgraph.company("list:3").recordCount).toBe(1);
});

it("shows records' text as text", async () => {
  const markup = '<img src="x" onerror="alert(1)"><script>alert(2)</script>';
  const row = {
    name: `Acme ${markup}`,
    website: "javascript:alert(3)",
    description: markup,
    category: "<b>bold",
    facebook: "facebook.com/acme",
  };
  const { url } = await startService([], [row, { ...row, name: "Acme" }]);
  for (const path of ["/companies", "/companies/C1", "/companies/C1/records", "/companies/C1/graph", "/locations/L1"]) {
    const page = await open(url, path);
    await sees(main(page), /Acme/);
    if (path.endsWith("records")) await page.getByLabel("As read").check();
    if (/C1$|records$/.test(path)) await sees(main(page), /<script>alert\(2\)/);
    expect(await main(page).locator('img, script, a[href^="javascript"]').count()).toBe(0);
  }
});

it("signs in with a token, and hides what a reader may not do", async () => {
  const { path, folder } = await resolve(ROWS);
  const { secret } = cliIn(folder).json("token", "create", "analyst", "--db", path);
  const server = await serve(path, ["--require-token"]);
  onTestFinished(() => server.stop());
  const page = await open(server.url, "/companies/list:3/records");
  await page.getByLabel("Token").fill("fg_wrong");
  await button(page, "Sign in").click();
  await sees(page.getByRole("alert"), /not known here/);
  await page.getByLabel("Token").fill(secret);
  await page.keyboard.press("Enter");
  await sees(main(page), /QUAY BAKERY LLC/);
  expect(await button(page, /Merge|split/).count()).toBe(0);
  await page.getByRole("link", { name: /^Review/ }).click();
  await sees(main(page), /Are these/);
  expect(await button(page, /^(Yes|No),/).count()).toBe(0);
  await page.getByRole("link", { name: "Sources" }).click();
  await sees(main(page), /125/);
  expect(await page.getByLabel("Choose a file").count()).toBe(0);

  cliIn(folder)("token", "revoke", "analyst", "--db", path);
  await page.getByRole("link", { name: "Decisions" }).click();
  await sees(main(page), /Sign in/);
});

it("says so when a company is missing or the server is gone", async () => {
  const { url, stop } = await startService();
  const page = await open(url, "/companies/C999");
  await sees(main(page), /There is no company C999/);
  await stop();
  await page.getByRole("link", { name: "Decisions" }).click();
  await sees(page.getByRole("alert"), /cannot be reached/);
});

it("shows a family's tree, and sets a parent, adds a company and takes one out there", async () => {
  const names = ["Zalvex Holdings plc", "Zalvex UK Ltd", "Zalvex GmbH", "Quay Bakery Ltd"];
  const { path, firmgraph } = await resolve(names.map((name) => ({ name })));
  const server = await serve(path);
  onTestFinished(() => server.stop());
  const page = await open(server.url, "/companies/C2");
  await main(page).getByRole("link", { name: "Zalvex", exact: true }).click();
  await sees(page.locator("tbody"), /their names share "zalvex"/);

  await button(page, "Set parent… of C2").click();
  await button(page, /Zalvex Holdings plc/).click();
  await button(page, "Set parent").click();
  await page.getByRole("img", { name: "Below C1" }).waitFor();
  await button(page, "Add a company…").click();
  await page.getByLabel("Find a company").fill("quay");
  await button(page, /Quay Bakery/).click();
  await sees(page.getByLabel("Preview"), /4 companies/);
  await button(page, "Join").click();
  await button(page, "Take out C3").click();
  await button(page, "Take out").click();
  await sees(main(page), /3 companies · 3 records/);
  expect(firmgraph.family("C1").companies.items.map(({ id }) => id)).toEqual(["C1", "C2", "C4"]);

  await page.getByRole("link", { name: "Families" }).first().click();
  await page.getByLabel("Find a family").fill("nobody");
  await sees(main(page), /No family matches/);
});
