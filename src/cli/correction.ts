import type { Command } from "commander";
import type { Correction, CorrectionOptions } from "../service/correct/decide.ts";
import type { Firmgraph } from "../service/firmgraph.ts";
import { type CommonFlags, withDatabase, writingCommand } from "./command.ts";
import { withUpgradeNotice } from "./progress.ts";
import { renderRun } from "./run-summary.ts";
import { count, describeValues, table } from "./terminal.ts";

export interface CorrectionFlags extends CommonFlags {
  readonly location?: boolean;
  readonly author?: string;
  readonly note?: string;
  readonly supersede?: boolean;
}

/** A command that makes a decision. */
export function correctionCommand(name: string, description: string): Command {
  return writingCommand(name, description)
    .option("--location", "act on locations, not on companies")
    .option("--author <name>", "who decides (default: your user name)")
    .option("--note <text>", "why")
    .option("--supersede", "overrule earlier decisions that this one contradicts");
}

export async function correct(
  flags: CorrectionFlags,
  work: (firmgraph: Firmgraph, options: CorrectionOptions) => Promise<Correction>,
): Promise<void> {
  await withDatabase(
    flags,
    (firmgraph) =>
      withUpgradeNotice(flags, (options) =>
        work(firmgraph, { ...options, level: flags.location ? "location" : "company" }),
      ),
    render,
  );
}

function render(correction: Correction): string[] {
  const { decision, companies, locations, run } = correction;
  const title = run === null ? "Preview" : `Decision ${decision.id}${decision.undoneAt ? " undone" : ""}`;
  return [
    `${title}: ${decision.summary}.`,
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
    ...renderRun(correction),
  ];
}
