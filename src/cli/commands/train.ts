import { type Command, Option } from "commander";
import { LEVELS } from "../../model/group.ts";
import { type LevelTraining, type PairScores, type TrainOptions, train } from "../../service/learn/train.ts";
import { type CommonFlags, show, withConnection, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count, number, table } from "../terminal.ts";

const SHOWN_WEIGHTS = 8;

export function trainCommand(): Command {
  return writingCommand("train", "refit the weights from the decisions so far, or from labels")
    .option("--labels <files...>", "labels, with the columns a,b,same or id,entity")
    .addOption(new Option("--level <level>", "train only this level").choices(LEVELS))
    .option("--apply", "store the new weights and resolve again")
    .action(async (flags: CommonFlags & TrainOptions) => {
      const result = await withConnection(flags, (connection) =>
        withProgress((onProgress) => train(connection, { ...flags, onProgress })),
      );
      show(flags, result, ({ levels, applied }) => [
        ...levels.flatMap(render),
        ...(applied ? renderRun(applied) : ["Nothing was changed. Add --apply to use these weights."]),
      ]);
    });
}

const cells = ({ accuracy, f1, logLoss }: PairScores): string[] =>
  [accuracy, f1, logLoss].map((score) => score.toFixed(3));

function render({ level, pairs, same, before, after, weights }: LevelTraining): string[] {
  const changes = weights
    .slice(0, SHOWN_WEIGHTS)
    .map((each) => [each.finding, each.before.toFixed(2), each.after.toFixed(2), each.text]);
  return [
    `${level === "company" ? "Companies" : "Locations"}: ${count(pairs, "labelled pair")}, ${number(same)} of them the same`,
    ...table(
      [
        ["", "accuracy", "F1", "log loss"],
        ["before", ...cells(before)],
        ["after, cross-validated", ...cells(after)],
      ],
      "  ",
    ),
    ...(after.logLoss < before.logLoss ? [] : ["  The new weights do no better on these labels."]),
    "",
    ...table([["largest changes", "before", "after"], ...changes], "  "),
    "",
  ];
}
