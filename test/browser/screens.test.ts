import { expect, it } from "vitest";
import { faultsOf, main, open, sees } from "../support/pages.ts";
import { ROWS, startService } from "../support/service.ts";

/** Each screen, with a text that shows once it has loaded. */
const SCREENS = {
  "/": /Company sizes/,
  "/companies": /Norvale/,
  "/companies/list:3": /quaybakery/,
  "/companies/list:50/locations": /1–25 of 120/,
  "/companies/list:3/records": /QUAY BAKERY LLC/,
  "/companies/list:3/graph": /An edge has/,
  "/companies/list:3/history": /created/i,
  "/locations/list:3": /QUAY BAKERY LLC/,
  "/families": /Zalvex/,
  "/families/list:125": /Zalvex GmbH/,
  "/review?level=company": /Are these/,
  "/audit": /No sample yet/,
  "/why?a=list:3&b=list:4": /One company/,
  "/values": /Use again/,
  "/files": /Drop a file/,
  "/sources": /Loaded sources/,
  "/sources/rejects?source=list": /reject/i,
  "/runs": /Load of list/,
  "/decisions": /is ignored/,
  "/train": /Show the effect/,
};

it.each([
  [1280, "light"],
  [390, "dark"],
])("has no serious fault on any screen, %i px wide and %s", async (width, colorScheme) => {
  const { url, firmgraph } = await startService([], [...ROWS, { name: "Zalvex UK Ltd" }, { name: "Zalvex GmbH" }]);
  await firmgraph.ignore("email", "info@zalvex.com");
  const page = await open(url, "/", width);
  await page.emulateMedia({ colorScheme });
  const faults = [];
  for (const [path, text] of Object.entries(SCREENS)) {
    await page.goto(url + path);
    await sees(main(page), text);
    faults.push(...(await faultsOf(page)).map((fault) => `${path}: ${fault}`));
  }
  expect(faults).toEqual([]);
});
