import { describe, expect, it } from "vitest";
import { readCases } from "./support/cases.ts";
import { resolve } from "./support/database.ts";

describe.each(["names", "numbers", "contacts", "reported"])("%s", (file) => {
  it.each(readCases(`${file}.txt`))("$title", async ({ rows, companies, locations }) => {
    const result = await resolve(rows);
    expect(result.companies).toEqual(companies);
    if (locations) expect(result.locations).toEqual(locations);
  });
});
