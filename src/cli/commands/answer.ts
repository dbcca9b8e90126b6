import { Argument, type Command } from "commander";
import { FirmgraphError } from "../../model/errors.ts";
import { withDatabase } from "../command.ts";
import { type CorrectionFlags, correct, decisionCommand } from "../correction.ts";
import { count } from "../terminal.ts";

const REPLIES = ["yes", "no", "same-family", "skip", "unskip"] as const;

export function answerCommand(): Command {
  return decisionCommand("answer", "give one answer to some questions of the review queue")
    .addArgument(new Argument("<answer>").choices(REPLIES))
    .argument("<questions...>", "their ids, such as company-12-40")
    .action(async (reply: (typeof REPLIES)[number], questions: string[], flags: CorrectionFlags) => {
      if (reply !== "skip" && reply !== "unskip")
        return correct(flags, (firmgraph, options) =>
          firmgraph.answer(questions, reply === "same-family" ? "sameFamily" : reply, options),
        );
      if (flags.dryRun) throw new FirmgraphError("USAGE", "A skip changes no result, so it has no --dry-run.");
      await withDatabase(
        flags,
        (firmgraph) =>
          firmgraph.skip(questions, { undo: reply === "unskip" }).then(() => ({ skipped: reply === "skip" })),
        ({ skipped }) => [`${count(questions.length, "question")} ${skipped ? "put aside" : "put back"}.`],
      );
    });
}
