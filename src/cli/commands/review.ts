import { type Command, Option } from "commander";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Question, ReviewQueue } from "../../service/query/review.ts";
import { listingCommand, type PageFlags, withDatabase } from "../command.ts";
import { count, describeValues, percent, table } from "../terminal.ts";

export function reviewCommand(): Command {
  return listingCommand("review", "list the matches that are in doubt, the most useful first")
    .addOption(new Option("--level <level>", "only questions of this level").choices(LEVELS))
    .action(async (flags: PageFlags & { level?: Level }) => {
      await withDatabase(flags, (firmgraph) => firmgraph.review(flags), render);
    });
}

function render({ items, total, nextCursor }: ReviewQueue): string[] {
  if (!total) return ["Nothing waits for review."];
  return [
    ...items.flatMap(renderQuestion),
    `${count(total, "question")} in all.${nextCursor ? ` More with --cursor ${nextCursor}.` : ""}`,
    'Answer with "firmgraph confirm RECORD RECORD" or "firmgraph reject RECORD RECORD"; add --location for a location.',
  ];
}

function renderQuestion({ level, kind, reason, a, b, score }: Question): string[] {
  return [
    `${kind === "keep" ? "Still one" : "One"} ${level}? ${percent(score[level])}. ${reason}`,
    ...table(
      [a, b].map(({ record }) => [record.ref, record[`${level}Id`], describeValues(record.fields)]),
      "  ",
    ),
    "",
  ];
}
