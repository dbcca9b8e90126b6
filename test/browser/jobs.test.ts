import { expect, it } from "vitest";
import { firmName, times, word } from "../support/invented.ts";
import { button, downloadCsv, faultsOf, main, open, sees } from "../support/pages.ts";
import { ROWS, startService } from "../support/service.ts";

async function upload(page, text) {
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name: "leads.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await page.getByLabel("Format of the result").selectOption("csv");
}

it("matches a file, deduplicates it, and downloads both results", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/files", 390);
  await upload(page, "ref,name,phone\n007,Quay Bakery,+12125550142\n008,QUAY BAKERY,+12125550142\n009,Zorblat,\n");
  await sees(main(page), /007\s+·\s+008/);
  await button(page, "Match").click();
  await sees(page.getByLabel("Result", { exact: true }), /Matched\s+2[\s\S]*Not known\s+1/);
  expect(await faultsOf(page)).toEqual([]);
  const { id } = firmgraph.company("list:3");
  expect(await downloadCsv(page, "Download the result")).toMatchObject([
    { ref: "007", company_id: id },
    { ref: "008", company_id: id },
    { ref: "009", match: "none" },
  ]);

  await page.getByLabel("Job").selectOption("company");
  await button(page, "Deduplicate").click();
  await sees(main(page), /only number the groups of this file/);
  expect(await downloadCsv(page, "Download the result")).toMatchObject([
    { name: "Quay Bakery", records: "2" },
    { name: "Zorblat", records: "1" },
  ]);
  expect(firmgraph.sources().items).toHaveLength(1);
});

it("downloads a stored source without its duplicates", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/sources");
  await button(page, "Download list").click();
  await page.getByLabel("Format").selectOption("csv");
  expect(await downloadCsv(page, "Download")).toHaveLength(firmgraph.search({}).items.length);
});

it("ignores a value from where it is shown, and takes that back", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/companies/list:3");
  await page.getByLabel("Phone", { exact: true }).locator("summary").press("Enter");
  await button(page, "Ignore +12125550142").press("Enter");
  await sees(page.getByLabel("Preview"), /which 2 records have/);
  expect(await faultsOf(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await expect.poll(() => firmgraph.company("list:3").fields.phone).toBeUndefined();
  await page.getByRole("link", { name: "Values" }).click();
  await button(page, /^Use again/).click();
  await expect.poll(() => firmgraph.company("list:3").fields.phone).toBe("+12125550142");
});

it("says why any two things are together or apart, and keeps them apart", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/why");
  await page.getByLabel("First", { exact: true }).fill("list:4");
  await page.getByLabel("Second", { exact: true }).fill(firmgraph.company("list:9").id);
  await page.keyboard.press("Enter");
  await sees(main(page), /Different companies/);
  await page.getByLabel("Second", { exact: true }).fill("list:3");
  await page.keyboard.press("Enter");
  await sees(main(page), /One company\.[\s\S]*The same phone number/);
  await button(page, "Never merge…").click();
  await sees(page.getByLabel("Preview"), /2 companies/);
  await page.keyboard.press("Enter");
  await sees(main(page), /Different companies/);
});

it("finds a phone from any screen by keyboard, and filters a chain's locations", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/decisions");
  await page.getByRole("heading", { name: "Decisions" }).waitFor();
  await page.keyboard.press("/");
  await page.keyboard.type("(212) 555-0142");
  await sees(page.locator("tbody"), /^Quay Bakery/);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await sees(page.getByRole("heading", { level: 1 }), /^Quay Bakery$/);

  const { address, city } = firmgraph.record("list:50").fields;
  await page.goto(`${url}/companies/list:50/locations`);
  await page.getByPlaceholder("Filter by street").fill(`${address} ${city}`);
  await expect.poll(() => page.locator("tbody tr").count()).toBe(1);
  await sees(page.locator("tbody"), new RegExp(address));
});

it("shows what training would change before it is applied", async () => {
  const rows = times(120, (i) => ({
    name: firmName(i >> 1),
    country: "GB",
    description: word(i),
    category: i % 2 ? "" : "Shop",
  }));
  const { url, firmgraph } = await startService([], rows);
  for (let pair = 0; pair < 49; pair++) await firmgraph.split([`list:${pair * 2}`]);
  const page = await open(url, "/train", 390);
  await button(page, "Show the effect").click();
  await sees(main(page), /Training would change[\s\S]*11 split[\s\S]*from 49 answers/);
  expect([firmgraph.config().match.weights, await faultsOf(page)]).toEqual([{}, []]);
  expect(await page.locator("tbody").first().innerText()).not.toMatch(/[a-z]\.[a-z]|_/);

  await firmgraph.split(["list:98"]);
  await button(page, "Apply the new weights").click();
  await sees(page.getByRole("alert"), /since the preview/);
  await button(page, "Show the effect").click();
  await button(page, "Apply the new weights").click();
  await sees(main(page), /Trained/);
  expect(firmgraph.company("list:119").recordCount).toBe(1);

  await button(page, "Show the effect").click();
  await sees(main(page), /do no better/);
  await firmgraph.rollback(firmgraph.runs().items[0].id);
  expect([firmgraph.config().match.weights, firmgraph.company("list:119").recordCount]).toEqual([{}, 2]);
});

it("shows what a load changed, rolls it back, and erases a record", async () => {
  const { url, firmgraph, load } = await startService();
  const { run } = await load("list", [{ id: 3, ...ROWS[3], website: "quaycakes.com" }], { append: true });
  const page = await open(url, "/companies/list:3/history");
  await sees(main(page), /quaybakery\.com → quaycakes\.com[\s\S]*Load of list from list\.csv/);

  await page.goto(`${url}/runs`);
  await button(page, `Roll back run ${run}`).click();
  await sees(page.getByLabel("Examples"), /list:3: website "quaycakes\.com" → "quaybakery\.com"/);
  expect(await faultsOf(page)).toEqual([]);
  await page.getByRole("dialog").getByRole("button", { name: "Roll back" }).click();
  await sees(main(page), /Rolled back by run/);
  expect(firmgraph.company("list:3").fields.website).toBe("quaybakery.com");

  await page.goto(`${url}/companies/list:3/records`);
  await page.getByLabel("Select list:4").check();
  await button(page, "Erase…").click();
  await sees(page.getByRole("dialog"), /still has list:3/);
  await page.getByRole("dialog").getByRole("button", { name: "Erase" }).click();
  await sees(page.locator(".toast"), /1 record erased/);
  expect(firmgraph.company("list:3").recordCount).toBe(1);
});
