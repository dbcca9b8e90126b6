import type { Command } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function separateCommand(): Command {
  return correctionCommand(
    "separate",
    "say that two things never merge, and part them if they have",
    "they are never of one family",
  )
    .argument("<id>", "source:key, L12 or C12")
    .argument("<other>")
    .action((a: string, b: string, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.separate(a, b, options)),
    );
}
