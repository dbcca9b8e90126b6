import { expect, it } from "vitest";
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
