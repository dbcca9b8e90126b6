import { expect, it } from "vitest";
import trees from "../src/match/data/trees.json" with { type: "json" };
import weights from "../src/match/data/weights.json" with { type: "json" };
import { FAMILY_INPUTS } from "../src/match/features/families.ts";
import { INPUTS } from "../src/match/features/records.ts";
import { buildModel } from "../src/match/model/model.ts";
import { parseConfig } from "../src/model/config.ts";
import { toLogOdds } from "../src/model/edge.ts";
import { writeSetting } from "../src/store/settings.ts";
import { readCases } from "./support/cases.ts";
import { cliIn } from "./support/cli.ts";
import { resolve } from "./support/database.ts";
import { firmName, times, word } from "./support/invented.ts";
import { connect } from "./support/reports.ts";

it("ships a fit of today's findings and measures", () => {
  const findings = buildModel(parseConfig({})).rules.flatMap(({ rule }) => Object.keys(rule.findings));
  expect(["prior", ...findings]).toEqual(expect.arrayContaining(Object.keys(weights)));
  expect(trees.inputs).toEqual(INPUTS.map(({ rule, name }) => `${rule}: ${name}`));
  expect(trees.familyInputs).toEqual(FAMILY_INPUTS.map(({ name }) => name));
});

it("explains every score by weights that add up to it", async () => {
  const rows = readCases("names.txt").flatMap((each) => each.rows);
  const { firmgraph } = await resolve(rows);
  let checked = 0;
  for (let at = 1; at < rows.length; at++) {
    const { score } = firmgraph.why(`list:${at - 1}`, `list:${at}`);
    // Nearer to 0 or 1, a probability has too few digits to give its odds.
    for (const level of ["company", "location"].filter((each) => score[each] > 0.02 && score[each] < 0.98)) {
      const sum = score.evidence.reduce((total, rule) => total + rule[level], score.prior[level]);
      expect(sum).toBeCloseTo(toLogOdds(score[level]), 1);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(15);
});

it("does not lend one record's other names to another of the same name", async () => {
  const rows = times(6, (i) => ({ name: "Alder Trading", legal_name: `${word(i)} Ltd`, city: word(i + 10) }));
  const { firmgraph } = await resolve([...rows, { name: "Alder Trading" }, { name: `${word(2)} Ltd` }]);
  expect(firmgraph.why("list:6", "list:7").score.evidence[0].text).toMatch(/^different names/);
});

it("builds no group of a chain of names that each resemble the next", async () => {
  const names = times(40, (i) => times(4, (step) => word(i + step)).join(" "));
  const { companies, firmgraph } = await resolve(
    names.map((name) => ({ name, city: "Leeds" })),
    { match: { threshold: 0.04 } },
  );
  const links = times(39, (i) => firmgraph.why(`list:${i}`, `list:${i + 1}`).score.company);
  expect(Math.min(...links)).toBeGreaterThan(0.04);
  expect(Math.max(...companies.map((group) => group.length))).toBeLessThan(names.length / 3);
});

it("warns of a stored weight whose finding is gone, and goes on with the others", async () => {
  const { firmgraph, path, folder, groups } = await resolve(times(2, () => ({ name: firmName(1), city: "Leeds" })));
  const weights = { "name.gone": { company: 1, location: 1 }, "name.equal": { company: -30, location: -30 } };
  writeSetting(connect(path), "config", JSON.stringify({ match: { weights } }));
  expect(firmgraph.search({ query: firmName(1) }).items).toHaveLength(1);
  expect(cliIn(folder)("rebuild", "--db", path)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Warning: match.weights names .* name\.gone/),
  });
  expect(await groups()).toHaveLength(2);
  expect((await firmgraph.configure(firmgraph.config())).warnings).toHaveLength(1);
});

it("takes a configuration that names a finding of an earlier release", async () => {
  const weights = { "name.swaps.rare.rare": { company: -5, location: -5 } };
  const { summary } = await resolve([{ name: "Alder" }], { match: { weights } });
  expect(summary.warnings).toEqual([expect.stringContaining("name.swaps.rare.rare")]);
});
