import type { Command } from "commander";
import { wholeNumber, writingCommand } from "../command.ts";
import { type CorrectionFlags, correct } from "../correction.ts";

export function undoCommand(): Command {
  return writingCommand("undo", "take back a decision")
    .argument("<decision>", "its number", wholeNumber)
    .option("--author <name>", "who undoes it (default: your user name)")
    .option("--all", "with the other decisions that the same answer made")
    .action((id: number, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.undo(id, options)),
    );
}
