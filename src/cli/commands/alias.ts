import type { Command } from "commander";
import { FirmgraphError } from "../../model/errors.ts";
import type { CorrectionFlags } from "../correction.ts";
import { correct, decisionCommand } from "../correction.ts";

export function aliasCommand(): Command {
  return decisionCommand("alias", "say that two names mean the same, in loads, matches and search")
    .argument("[name]", "such as BMS")
    .argument("[other]", 'such as "Bristol-Myers Squibb"')
    .option("--from <file>", "a table with two names in each row")
    .action((name: string | undefined, other: string | undefined, flags: CorrectionFlags & { from?: string }) => {
      const { from } = flags;
      if (from && !name) return correct(flags, (firmgraph, options) => firmgraph.importAliases(from, options));
      if (!from && name && other) return correct(flags, (firmgraph, options) => firmgraph.alias(name, other, options));
      throw new FirmgraphError("USAGE", "Give two names, or a file of them with --from.");
    });
}
