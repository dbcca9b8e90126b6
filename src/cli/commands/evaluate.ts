import { type Command, Option } from "commander";
import type { AnyLevel } from "../../model/group.ts";
import { ALL_LEVELS } from "../../model/group.ts";
import type { LevelEvaluation } from "../../service/evaluate/evaluate.ts";
import type { Scores } from "../../service/evaluate/metrics.ts";
import { type CommonFlags, command, wholeNumber, withDatabase } from "../command.ts";
import { count, describeValues, number, percent, table } from "../terminal.ts";

interface Flags extends CommonFlags {
  readonly truth: string[];
  readonly level?: AnyLevel;
  readonly errors: number;
}

export function evaluateCommand(): Command {
  return command("evaluate", "score the result against labelled pairs or groups")
    .requiredOption("--truth <files...>", "labels, with the columns a,b,same or id,entity")
    .addOption(
      new Option(
        "--level <level>",
        "what the labels are of (default: as the file says, else company and location)",
      ).choices(ALL_LEVELS),
    )
    .option("--errors <number>", "how many of the worst errors to show", wholeNumber, 10)
    .action(async (flags: Flags) => {
      await withDatabase(
        flags,
        (firmgraph) => firmgraph.evaluate(flags.truth, flags),
        (levels) => levels.flatMap(render),
      );
    });
}

const cells = ({ precision, recall, f1 }: Scores): string[] => [precision, recall, f1].map((score) => score.toFixed(3));

const TITLES: Record<AnyLevel, string> = { company: "Companies", location: "Locations", family: "Families" };

function render(result: LevelEvaluation): string[] {
  const { level, labels, labelled, unknownRecords, pairwise, bCubed, errors } = result;
  return [
    `${TITLES[level]}, against ${count(labelled, labels === "pairs" ? "labelled pair" : "labelled record")}`,
    ...(unknownRecords
      ? [`  Left out: ${count(unknownRecords, "labelled record")} that the database does not have.`]
      : []),
    ...table(
      [
        ["", "precision", "recall", "F1"],
        ["pairwise", ...cells(pairwise)],
        ["B-cubed", ...cells(bCubed)],
      ],
      "  ",
    ),
    ...(level === "family" ? [] : renderScores(result)),
    ...errors.flatMap(({ kind, score, pairs, records }, index) => [
      ...(index ? [] : ["", "  Worst errors"]),
      `  ${kind}${level === "family" ? "" : `, scoring ${percent(score)}`}${pairs > 1 ? `, costing ${number(pairs)} pairs` : ""}`,
      ...table(
        records.map(({ ref, fields }) => [ref, describeValues(fields)]),
        "    ",
      ),
    ]),
    "",
  ];
}

function renderScores({ candidateRecall, sweep, calibration }: LevelEvaluation): string[] {
  return [
    `  Candidates reach ${percent(candidateRecall)} of the true pairs.`,
    "",
    ...table(
      [
        ["match.threshold", "precision", "recall", "F1", "B-cubed F1"],
        ...sweep.map((row) => [row.threshold.toFixed(2), ...cells(row.pairwise), row.bCubed.f1.toFixed(3)]),
      ],
      "  ",
    ),
    "",
    ...table(
      [
        ["score", "pairs", "mean score", "share true"],
        ...calibration.map((bin) => [
          `${bin.from} to ${bin.to}`,
          number(bin.pairs),
          bin.predicted.toFixed(3),
          bin.observed.toFixed(3),
        ]),
      ],
      "  ",
    ),
  ];
}
