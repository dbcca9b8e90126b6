import { type Command, InvalidArgumentError, Option } from "commander";
import type { AnyLevel } from "../../model/group.ts";
import { ALL_LEVELS } from "../../model/group.ts";
import { DOUBTS, QUESTION_KINDS } from "../../model/question.ts";
import type { Page } from "../../service/query/page.ts";
import type { Question } from "../../service/review/card.ts";
import type { Cause, QueueFilter, ReviewQueue } from "../../service/review/queue.ts";
import { listingCommand, type PageFlags, requestOf, withDatabase } from "../command.ts";
import { count, describeValues, percent, table } from "../terminal.ts";

function probability(text: string): number {
  if (/^(0?\.\d+|0|1(\.0+)?)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 1.");
}

export function reviewCommand(): Command {
  return listingCommand("review", "list the matches that are in doubt, the most useful first")
    .addOption(
      new Option("--level <level>", "only questions of this level (default: all but family)").choices(ALL_LEVELS),
    )
    .addOption(new Option("--kind <kind>", "whether to join two groups, or to keep one").choices(QUESTION_KINDS))
    .addOption(new Option("--doubt <doubt>", "why it is asked").choices(DOUBTS))
    .option("--source <name>", "raised by a record of this source")
    .option("--country <country>", "raised by a record in this country")
    .option("--min-score <probability>", "such as 0.9", probability)
    .option("--max-score <probability>", "such as 0.6", probability)
    .option("--long-shots", "also where the result is probably right")
    .option("--skipped", "only those that were skipped")
    .option("--order-by <column>", "put the largest totals of a column of amounts first")
    .option("--out <file>", 'write them all to a file such as queue.xlsx, to fill in for "firmgraph answer --from"')
    .option("--causes", "list the values that several questions have in common")
    .action(async (flags: PageFlags & QueueFilter & { causes?: boolean; out?: string }) => {
      const { causes, out, ...request } = requestOf(flags);
      if (out)
        await withDatabase(
          flags,
          (firmgraph) => firmgraph.exportQueue(out, request).then(() => ({ files: [out] })),
          () => [
            `Write yes, no or same family in the column "answer" of ${out}. Then run "firmgraph answer --from ${out}".`,
          ],
        );
      else if (causes) await withDatabase(flags, (firmgraph) => firmgraph.causes(request), renderCauses);
      else await withDatabase(flags, (firmgraph) => firmgraph.review(request), render);
    });
}

const more = (cursor: string | null): string => (cursor ? ` More with --cursor ${cursor}.` : "");

function render({ items, total, nextCursor }: ReviewQueue<AnyLevel>): string[] {
  if (!total) return ["Nothing waits for review."];
  return [
    ...items.flatMap(renderQuestion),
    `${count(total, "question")} in all.${more(nextCursor)}`,
    `Answer with "firmgraph answer yes ${items[0]?.id ?? "QUESTION"}", or with no, same-family or skip.`,
  ];
}

function renderQuestion({ id, level, kind, reason, a, b, score, amount }: Question<AnyLevel>): string[] {
  return [
    `${id}: ${kind === "keep" ? "Still one" : "One"} ${level}? ${level === "family" ? "" : `${percent(score[level])}. `}${reason}${amount ? ` At stake: ${amount}.` : ""}`,
    ...table(
      [a, b].map(({ record, group }) => [
        record.ref,
        group.id,
        count(group.recordCount, "record"),
        describeValues(group.fields),
      ]),
      "  ",
    ),
    "",
  ];
}

function renderCauses({ items, nextCursor }: Page<Cause>): string[] {
  if (!items.length) return ["No value is common to several questions."];
  return [
    ...items.flatMap(({ level, field, value, questions }) => [
      `${field} ${value}: ${count(questions.length, `${level} question`)}`,
      `  ${questions.join(" ")}`,
    ]),
    `"firmgraph answer" takes several questions, and "firmgraph ignore" stops a value.${more(nextCursor)}`,
  ];
}
