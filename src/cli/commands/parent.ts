import type { Command } from "commander";
import { type CorrectionFlags, correct, decisionCommand } from "../correction.ts";

export function parentCommand(): Command {
  return decisionCommand("parent", "set a company's parent, which makes them one family")
    .argument("<company>", "an id, or one of its records")
    .argument("<parent>")
    .action((company: string, parent: string, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.setParent(company, parent, options)),
    );
}
