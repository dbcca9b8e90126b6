import type { Command } from "commander";
import type { Page } from "../../service/query/page.ts";
import type { SearchRequest } from "../../service/query/search.ts";
import type { CompanySummary } from "../../service/query/views.ts";
import { type CommonFlags, command, wholeNumber, withDatabase } from "../command.ts";
import { number, shorten, table } from "../terminal.ts";

export function searchCommand(): Command {
  return command("search", "find companies by name or domain")
    .argument("<text...>")
    .option("--country <country>", "with a location in this country")
    .option("--city <city>", "with a location in this city")
    .option("--category <text>", "with this in a category")
    .option("--source <name>", "with a record from this source")
    .option("--limit <number>", "how many to show", wholeNumber, 20)
    .option("--cursor <cursor>", "go on from an earlier page")
    .action(async (words: string[], flags: CommonFlags & SearchRequest) => {
      await withDatabase(flags, (firmgraph) => firmgraph.search({ ...flags, query: words.join(" ") }), render);
    });
}

function render({ items, nextCursor }: Page<CompanySummary>): string[] {
  if (!items.length) return ["No company matches."];
  const rows = items.map(({ id, name, fields, recordCount, locationCount }) => [
    id,
    shorten(name, 45),
    shorten([fields.city, fields.country].filter(Boolean).join(", "), 30),
    shorten(fields.website ?? "", 35),
    number(recordCount),
    number(locationCount),
  ]);
  return [
    ...table([["id", "name", "place", "website", "records", "locations"], ...rows]),
    ...(nextCursor ? [`More with --cursor ${nextCursor}`] : []),
  ];
}
