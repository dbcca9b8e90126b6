import type { Command } from "commander";
import type { FamilyAnswer } from "../../service/family/reasons.ts";
import type { Score } from "../../service/query/evidence.ts";
import type { Answer, Explanation } from "../../service/query/why.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";
import { describeValues, percent, shorten, signed, table } from "../terminal.ts";

export function whyCommand(): Command {
  return command("why", "explain why two records, locations, companies or families are together, or apart")
    .argument("<record>", "source:key, L12, C12 or F12")
    .argument("<other>")
    .action(async (a: string, b: string, flags: CommonFlags) => {
      await withDatabase(flags, (firmgraph) => firmgraph.why(a, b), render);
    });
}

function render({ a, b, score, company, location, family, warnings }: Explanation): string[] {
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...table(
      [a, b].map(({ ref, companyId, locationId, fields }) => [ref, companyId, locationId, describeValues(fields)]),
    ),
    "",
    ...renderAnswer(company.together ? "One company." : "Different companies.", company),
    ...(company.together
      ? renderAnswer(location.together ? "One location." : "Different locations.", location)
      : renderAnswer(family.together ? "One family." : "Not one family.", family)),
    "",
    ...renderScore(score),
  ];
}

function renderAnswer(verdict: string, { reason, path }: Answer | FamilyAnswer): string[] {
  return [
    `${verdict} ${reason}`,
    ...(path.length > 1 ? path.map(({ from, to, text }) => `  ${from} — ${to}: ${text}`) : []),
  ];
}

function renderScore({ company, location, prior, evidence }: Score): string[] {
  return table([
    ["rule", "company", "location", "evidence, in log-odds"],
    ["prior", signed(prior.company), signed(prior.location), "two candidates, before any evidence"],
    ...evidence.flatMap((item) => [
      [item.rule, signed(item.company), signed(item.location), `${item.text}${item.decisive ? " (decisive)" : ""}`],
      ...renderValues(item.values).map((line) => ["", "", "", `  ${line}`]),
    ]),
    ["score", percent(company), percent(location), ""],
  ]);
}

function renderValues([a, b]: readonly [string, string]): string[] {
  const shown = (value: string): string => (value ? `"${shorten(value, 70)}"` : "nothing");
  return a === b ? (a ? [`both ${shown(a)}`] : []) : [`${shown(a)} and ${shown(b)}`];
}
