import { expect, it } from "vitest";
import { fromCsv, toCsv } from "../support/database.ts";
import { withDoubts } from "../support/doubts.ts";
import { button, faultsOf, main, open, sees } from "../support/pages.ts";
import { startService } from "../support/service.ts";

const serveDoubts = (options) => withDoubts((rows) => startService([], rows), options);
const cardOf = (page) => page.getByRole("region", { name: /^Are these/ });

it("reviews by keyboard, with a note, an undo and a skip that lasts", async () => {
  const { url, firmgraph } = await serveDoubts();
  const page = await open(url, "/review");
  const card = cardOf(page);
  const decisions = () =>
    firmgraph
      .decisions()
      .items.map(({ summary, note, undoneAt }) =>
        [summary.replace(/.* are /, ""), note, undoneAt && "undone"].filter(Boolean).join(", "),
      );
  await sees(main(page), /4 left[\s\S]*1 record in C[\s\S]*The same email address/);
  expect(await card.locator("mark").count()).toBe(2);
  const skipped = await card.innerText();
  await page.keyboard.press("s");
  const second = await card.innerText();
  expect(second).not.toBe(skipped);

  await page.keyboard.press("t");
  await page.keyboard.type("by phone\n");
  await page.keyboard.press("n");
  await page.keyboard.press("u");
  await expect.poll(decisions).toEqual(["not one company, by phone, undone"]);
  await expect.poll(() => card.innerText()).toBe(second);
  await page.keyboard.press("r");
  await sees(page.getByRole("region", { name: "Records", exact: true }), /list:/);
  for (const key of ["y", "n", "f"]) await page.keyboard.press(key);
  await sees(main(page), /3 answered · 0 left · 1 skipped[\s\S]*Nothing waits for review/);
  await expect
    .poll(() => decisions().slice(0, 3))
    .toEqual(["two companies of one family", "not one company", "one company"]);

  await page.reload();
  await page.getByRole("link", { name: "Look at the skipped ones" }).press("Enter");
  await expect.poll(() => card.innerText()).toBe(skipped);
});

it("filters the queue, and keeps the filter in the address", async () => {
  const page = await open((await serveDoubts()).url, "/review");
  await button(page, "Filters").click();
  await page.getByLabel("Kind").selectOption("keep");
  await page.reload();
  await sees(main(page), /Nothing waits for review/);
  await page.getByLabel("Kind").selectOption("join");
  await sees(main(page), /4 left/);
});

it("answers all the questions of one cause after a preview, and undoes that at once", async () => {
  const { url, firmgraph } = await serveDoubts({ isShared: true });
  const page = await open(url, "/review", 390);
  await button(page, /Answer all 3/).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("checkbox").nth(2).waitFor();
  expect(await faultsOf(page)).toEqual([]);
  await button(dialog, "Yes, one company…").click();
  await sees(page.getByLabel("Preview"), /1 company/);
  expect(firmgraph.decisions().items).toEqual([]);
  await button(dialog, "Say yes to all").click();
  await sees(main(page), /Nothing waits for review/);
  await button(page, "Undo").last().click();
  await sees(main(page), /3 left/);
});

it("gives a second steward other questions, and the rest when the first leaves", async () => {
  const { url } = await serveDoubts();
  const first = await open(url, "/review");
  await cardOf(first).waitFor();
  const second = await open(url, "/review");
  await sees(main(second), /Somebody else is answering the rest/);
  await first.goto(`${url}/healthz`);
  await expect
    .poll(async () => {
      await button(second, "Look again")
        .click({ timeout: 500 })
        .catch(() => {});
      return main(second).innerText();
    })
    .toMatch(/Are these one company/);
});

const inForce = (firmgraph) => firmgraph.decisions().items.filter(({ undoneAt }) => !undoneAt);
const failOnce = (page, procedure) => page.route(`**/trpc/${procedure}`, (route) => route.abort(), { times: 1 });

it("answers once for a double click, never behind a dialog, and by key after a filter", async () => {
  const { url, firmgraph } = await serveDoubts();
  const page = await open(url, "/review?kind=join");
  await cardOf(page).waitFor();
  await button(page, /^Yes, one company/).dblclick();
  await sees(main(page), /1 answered · 3 left/);
  await button(page, "Spreadsheet…").click();
  await page.evaluate("document.activeElement.blur()");
  await page.keyboard.press("y");
  await page.keyboard.press("Escape");
  await page.getByLabel("Level").focus();
  await page.getByLabel("Level").selectOption("company");
  await sees(main(page), /0 answered · 3 left[\s\S]*Are these/);
  await page.keyboard.press("n");
  await expect.poll(() => inForce(firmgraph).map(({ kind }) => kind)).toEqual(["reject", "confirm"]);
});

it("keeps a note with its question through a skip and a failure, and retries the same undo", async () => {
  const { url, firmgraph } = await serveDoubts();
  const page = await open(url, "/review");
  const note = page.getByLabel("Note");
  await cardOf(page).waitFor();
  await note.fill("of the first");
  await button(page, /^Skip/).click();
  expect(await note.inputValue()).toBe("");
  await page.keyboard.press("y");
  await expect.poll(() => inForce(firmgraph).length).toBe(1);
  await note.fill("of the third");
  await failOnce(page, "review.answer");
  await button(page, /^No, two/).click();
  await sees(page.locator(".toast"), /cannot be reached/);
  await expect.poll(() => note.inputValue()).toBe("of the third");
  await page.keyboard.press("n");
  await expect.poll(() => inForce(firmgraph).map((decision) => decision.note)).toEqual(["of the third", ""]);

  await button(page, "Dismiss").click();
  await failOnce(page, "decisions.undo");
  await page.keyboard.press("u");
  await sees(page.locator(".toast"), /cannot be reached/);
  await page.keyboard.press("u");
  await expect.poll(() => inForce(firmgraph).map(({ kind }) => kind)).toEqual(["confirm"]);
});

it("undoes an answer to all with U, and leaves to another steward what they hold", async () => {
  const { url, firmgraph, client } = await serveDoubts({ isShared: true });
  const page = await open(url, "/review");
  await button(page, /Answer all 3/).click();
  await button(page, "Yes, one company…").click();
  await button(page, "Say yes to all").click();
  await sees(main(page), /Nothing waits for review/);
  await page.keyboard.press("u");
  await expect.poll(() => inForce(firmgraph)).toEqual([]);
  await sees(main(page), /0 answered · 3 left[\s\S]*Are these/);

  const { items } = await client.review.list.query({});
  const questions = items.map(({ id }) => id);
  expect((await client.review.get.query({ questions, session: "other" })).items).toEqual([]);
  const answering = client.review.answer.mutate({
    questions,
    answer: "no",
    versions: items[0].versions,
    session: "other",
  });
  await expect(answering).rejects.toThrow(/Another steward/);
});

it("opens each question at its top on a phone", async () => {
  const page = await open((await serveDoubts()).url, "/review", 390);
  await cardOf(page).waitFor();
  await page.mouse.wheel(0, 2000);
  await expect.poll(() => page.evaluate("scrollY")).toBeGreaterThan(0);
  await button(page, /^Skip/).click();
  await expect.poll(() => page.evaluate("scrollY")).toBe(0);
});

it("takes answers from a spreadsheet, and shows their records by name", async () => {
  const { url, firmgraph } = await serveDoubts();
  const page = await open(url, "/review");
  await button(page, "Spreadsheet…").click();
  const rows = fromCsv(await (await fetch(`${url}/export/questions.csv`)).text());
  const buffer = Buffer.from(toCsv(rows.map((row, at) => ({ ...row, answer: at ? "" : "no" }))));
  await page.getByLabel("Choose a file").setInputFiles({ name: "answers.csv", mimeType: "text/csv", buffer });
  await sees(page.getByRole("dialog"), /1 decision will be made, and 3 rows left/);
  await button(page, "Save the answers").click();
  await sees(main(page), /3 left/);
  await firmgraph.upsert("list", [{ key: "twin", values: { ...firmgraph.record("list:5").raw, id: "twin" } }]);
  expect((await firmgraph.confirm("list:twin", "list:5")).decision.summary).toContain("list:5");
  await page.getByRole("link", { name: "Decisions" }).click();
  await sees(page.locator("tbody"), new RegExp(`“${firmgraph.record("list:5").fields.name}”`));
  expect(await page.locator("tbody").innerText()).not.toMatch(/list:/);
});

it("audits a sample by keyboard, and teaches a name", async () => {
  const { url, firmgraph } = await startService();
  const page = await open(url, "/audit");
  await button(page, "Draw a sample").click();
  await cardOf(page).waitFor();
  await page.keyboard.press("y");
  await sees(main(page), /From 1 answer/);
  expect(await faultsOf(page)).toEqual([]);
  await page.keyboard.press("u");
  await sees(main(page), /From 0 answers/);

  await page.getByRole("link", { name: "Values" }).click();
  await button(page, "Teach a name…").click();
  await page.getByLabel("The name").fill("Kaibrot");
  await page.getByLabel("Means the same as").fill("Quay Bakery");
  await button(page, "Preview").click();
  await button(page, "Save").click();
  await expect.poll(() => firmgraph.search({ query: "Kaibrot" }).items[0]?.name).toBe("Quay Bakery");
});
