import { Argument, type Command } from "commander";
import { FirmgraphError } from "../../model/errors.ts";
import { isAuditQuestion } from "../../service/audit/audit.ts";
import type { AnswersSummary } from "../../service/review/import-answers.ts";
import { withDatabase } from "../command.ts";
import { type CorrectionFlags, correct, decisionCommand } from "../correction.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count } from "../terminal.ts";
import { renderEstimates } from "./audit.ts";

const REPLIES = ["yes", "no", "same-family", "skip", "unskip"] as const;

export function answerCommand(): Command {
  return decisionCommand(
    "answer",
    "answer some questions of the review queue or an audit, or take the answers of a spreadsheet",
  )
    .addArgument(new Argument("[answer]").choices(REPLIES))
    .argument("[questions...]", "their ids, such as company-12-40 or audit-7")
    .option("--from <file>", 'a spreadsheet from "review --out" or "match --review", filled in')
    .action(
      async (
        reply: (typeof REPLIES)[number] | undefined,
        questions: string[],
        flags: CorrectionFlags & { from?: string },
      ) => {
        const { from } = flags;
        if (from && !reply)
          return void (await withDatabase(
            flags,
            (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.importAnswers(from, options)),
            renderSheet,
          ));
        if (from || !reply || !questions.length)
          throw new FirmgraphError("USAGE", "Give an answer and its questions, or a spreadsheet with --from.");
        if (questions.some(isAuditQuestion)) {
          if (flags.dryRun) throw new FirmgraphError("USAGE", "An audit changes no result, so it has no --dry-run.");
          const answer = reply === "same-family" ? "no" : reply === "unskip" ? null : reply;
          return void (await withDatabase(
            flags,
            (firmgraph) => firmgraph.answerAudit(questions, answer),
            renderEstimates,
          ));
        }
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
      },
    );
}

function renderSheet(summary: AnswersSummary): string[] {
  const { decisions, unanswered, stale, run } = summary;
  return [
    ...stale.map(({ line, cause }) => `Skipped line ${line}: ${cause}`),
    `${count(decisions.length, "decision")}, ${count(stale.length, "stale row")}, and ${count(unanswered, "row")} with no answer.`,
    ...(run && decisions.length ? [`"firmgraph undo ${decisions[0]} --all" takes them back.`] : []),
    ...renderRun(summary),
  ];
}
