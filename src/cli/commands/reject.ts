import { type Command, Option } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function rejectCommand(): Command {
  return correctionCommand("reject", "say no to a question of the review queue", "they are not of one family")
    .addOption(
      new Option("--same-family", "they are two companies, but of one family").conflicts(["location", "family"]),
    )
    .argument("<record>")
    .argument("<other>")
    .action((a: string, b: string, flags: CorrectionFlags & { sameFamily?: boolean }) =>
      correct(flags, (firmgraph, options) => firmgraph.reject(a, b, { ...options, sameFamily: flags.sameFamily })),
    );
}
