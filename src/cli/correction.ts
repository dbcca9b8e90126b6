import { type Command, Option } from "commander";
import type { Correction, CorrectionOptions } from "../service/correct/decide.ts";
import type { Firmgraph } from "../service/firmgraph.ts";
import { type CommonFlags, withDatabase, writingCommand } from "./command.ts";
import { withUpgradeNotice } from "./progress.ts";
import { renderRun } from "./run-summary.ts";
import { count, describeValues, table } from "./terminal.ts";

export interface CorrectionFlags extends CommonFlags {
  readonly location?: boolean;
  readonly family?: boolean;
  readonly author?: string;
  readonly note?: string;
  readonly supersede?: boolean;
}

/** A command that makes a decision. */
export function decisionCommand(name: string, description: string): Command {
  return writingCommand(name, description)
    .option("--author <name>", "who decides (default: your user name)")
    .option("--note <text>", "why")
    .option("--supersede", "overrule earlier decisions that this one contradicts");
}

/** One that acts on companies, or on another level. `onFamilies` says what it does to those, if it can. */
export function correctionCommand(name: string, description: string, onFamilies?: string): Command {
  const command = decisionCommand(name, description).option("--location", "act on locations, not on companies");
  return onFamilies ? command.addOption(new Option("--family", onFamilies).conflicts("location")) : command;
}

export async function correct(
  flags: CorrectionFlags,
  work: (firmgraph: Firmgraph, options: CorrectionOptions) => Promise<Correction>,
): Promise<void> {
  await withDatabase(
    flags,
    (firmgraph) =>
      withUpgradeNotice(flags, (options) =>
        work(firmgraph, { ...options, level: flags.family ? "family" : flags.location ? "location" : "company" }),
      ),
    render,
  );
}

function render(correction: Correction): string[] {
  const { decision, companies, locations, families, run } = correction;
  const title = run === null ? "Preview" : `Decision ${decision.id}${decision.undoneAt ? " undone" : ""}`;
  return [
    `${title}: ${decision.summary}.`,
    ...(decision.batch && !decision.undoneAt
      ? [
          `It is the first of ${decision.batch.last - decision.batch.first + 1}. "firmgraph undo ${decision.id} --all" takes them all back.`,
        ]
      : []),
    ...(decision.supersedes.length && !decision.undoneAt
      ? [`It supersedes decision ${decision.supersedes.join(", ")}.`]
      : []),
    ...table(
      [...companies, ...locations].map(({ id, recordCount, fields }) => [
        id,
        count(recordCount, "record"),
        describeValues(fields),
      ]),
      "  ",
    ),
    ...(decision.level === "family"
      ? families.map(({ id, name, companyCount }) => `Family ${id}, ${name}, has ${count(companyCount, "company")}.`)
      : []),
    ...renderRun(correction),
  ];
}
