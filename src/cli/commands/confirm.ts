import type { Command } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function confirmCommand(): Command {
  return correctionCommand("confirm", "say yes to a question of the review queue", "they are of one family")
    .argument("<record>")
    .argument("<other>")
    .action((a: string, b: string, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.confirm(a, b, options)),
    );
}
