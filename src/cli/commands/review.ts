import { type Command, Option } from "commander";
import { TIERS, type Tier } from "../../model/family.ts";
import type { Question, ReviewQueue } from "../../service/query/review.ts";
import { listingCommand, type PageFlags, requestOf, withDatabase } from "../command.ts";
import { count, describeValues, percent, table } from "../terminal.ts";

export function reviewCommand(): Command {
  return listingCommand("review", "list the matches that are in doubt, the most useful first")
    .addOption(new Option("--level <level>", "only questions of this level (default: all but family)").choices(TIERS))
    .action(async (flags: PageFlags & { level?: Tier }) => {
      await withDatabase(flags, (firmgraph) => firmgraph.review(requestOf(flags)), render);
    });
}

function render({ items, total, nextCursor }: ReviewQueue<Tier>): string[] {
  if (!total) return ["Nothing waits for review."];
  return [
    ...items.flatMap(renderQuestion),
    `${count(total, "question")} in all.${nextCursor ? ` More with --cursor ${nextCursor}.` : ""}`,
    'Answer with "firmgraph confirm RECORD RECORD" or "firmgraph reject RECORD RECORD"; add --location or --family for those.',
    'For two companies of one family, add --same-family to "reject".',
  ];
}

function renderQuestion({ level, kind, reason, a, b, score }: Question<Tier>): string[] {
  return [
    `${kind === "keep" ? "Still one" : "One"} ${level}? ${level === "family" ? "" : `${percent(score[level])}. `}${reason}`,
    ...table(
      [a, b].map(({ record }) => [
        record.ref,
        level === "location" ? record.locationId : record.companyId,
        describeValues(record.fields),
      ]),
      "  ",
    ),
    "",
  ];
}
