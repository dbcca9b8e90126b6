import { readFileSync } from "node:fs";
import axe from "axe-core";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./browser.ts";
import { fromCsv } from "./database.ts";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Opens a page, and fails the test if it throws, breaks its content policy or calls another host. */
export async function open(url, path = "/", width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, ignoreHTTPSErrors: true });
  const faults = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a script ran: ${dialog.message()}`));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => new URL(request.url()).origin === url || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url + path);
  return page;
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const sees = (locator, text) => expect.poll(() => locator.innerText()).toMatch(text);
export const main = (page) => page.getByRole("main");

export async function downloadCsv(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return fromCsv(readFileSync(await download.path(), "utf8").replace(/^\ufeff/, ""));
}

/** What axe-core finds serious, and whether the page is wider than its window. */
export async function faultsOf(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  const isWide = await page.evaluate("document.documentElement.scrollWidth > innerWidth");
  return [...serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), ...(isWide ? ["too wide"] : [])];
}
