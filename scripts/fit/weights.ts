import { VETO, type Weights } from "../../src/match/model/fit.ts";
import { type Belief, type Example, fitWeights, type Order } from "../../src/match/model/fitting.ts";
import { builtInRules } from "../../src/match/model/model.ts";
import { parseConfig } from "../../src/model/config.ts";
import { LEVELS, type Level } from "../../src/model/group.ts";
import beliefTable from "./beliefs.json" with { type: "json" };
import type { Examples } from "./examples.ts";

/** A number alone is a weight that the fit may not move. A pair is a mean and a spread. */
const WRITTEN: Record<string, Partial<Record<Level, number | number[]>>> = beliefTable.weights;
/** Each list runs from the highest weight to the lowest, and "0" is zero. They keep every explanation sensible. */
const ORDERS = beliefTable.orders.flatMap((list) =>
  list.slice(1).map((lower, i): Order => [list[i].replace(/^0$/, ""), lower.replace(/^0$/, "")]),
);
const OPEN_MIND: Belief = { mean: 0, spread: 1.5 };

function beliefIn(finding: string, level: Level): Belief {
  const written = WRITTEN[finding]?.[level];
  if (written === undefined) return OPEN_MIND;
  return typeof written === "number" ? { mean: written, spread: 1e-4 } : { mean: written[0], spread: written[1] };
}

/** Such a pair is settled by belief. Left in, it would bend the other weights to make up for the fixed one. */
function isVetoed({ findings }: Example, level: Level): boolean {
  return findings.some(({ name }) => typeof WRITTEN[name]?.[level] === "number" && WRITTEN[name][level] <= VETO);
}

export function fitAll(sets: readonly Examples[]): Weights {
  const findings = ["prior", ...builtInRules(parseConfig({}).match).flatMap((rule) => Object.keys(rule.findings))];
  const stray = [...Object.keys(WRITTEN), ...ORDERS.flat()].find((finding) => finding && !findings.includes(finding));
  if (stray) throw new Error(`beliefs.json names "${stray}", which no rule finds.`);
  const [company, location] = LEVELS.map((level) =>
    fitWeights(
      sets.flatMap((examples) => examples[level]).filter((example) => !isVetoed(example, level)),
      new Map(findings.map((finding) => [finding, beliefIn(finding, level)])),
      ORDERS,
    ),
  );
  const round = (weight = 0): number => Math.round(weight * 100) / 100 || 0;
  return Object.fromEntries(
    findings.map((finding) => [
      finding,
      { company: round(company.get(finding)), location: round(location.get(finding)) },
    ]),
  );
}

export function formatWeights(weights: Weights): string {
  const lines = Object.entries(weights).map(
    ([finding, { company, location }]) => `  "${finding}": { "company": ${company}, "location": ${location} }`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}
