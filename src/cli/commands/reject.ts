import type { Command } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function rejectCommand(): Command {
  return correctionCommand("reject", "say no to a question of the review queue")
    .argument("<record>")
    .argument("<other>")
    .action((a: string, b: string, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.reject(a, b, options)),
    );
}
