import { type Command, Option } from "commander";
import type { FamilySummary } from "../../service/family/views.ts";
import type { Page } from "../../service/query/page.ts";
import type { SearchRequest } from "../../service/query/search.ts";
import type { CompanySummary } from "../../service/query/views.ts";
import { type CommonFlags, listingCommand, requestOf, withDatabase } from "../command.ts";
import { number, pageOf, shorten } from "../terminal.ts";

export function searchCommand(): Command {
  return listingCommand("search", "find companies by name, domain, phone, email, address, number, id or record key")
    .argument("<text...>")
    .option("--country <country>", "with a location in this country")
    .option("--city <city>", "with a location in this city")
    .option("--category <text>", "with this in a category")
    .option("--source <name>", "with a record from this source")
    .addOption(new Option("--family", "find families").conflicts(["country", "city", "category", "source"]))
    .action(async (words: string[], flags: CommonFlags & SearchRequest & { family?: boolean }) => {
      const { family, ...request } = { ...requestOf(flags), query: words.join(" ") };
      if (family) await withDatabase(flags, (firmgraph) => firmgraph.families(request), renderFamilies);
      else await withDatabase(flags, (firmgraph) => firmgraph.search(request), render);
    });
}

function render(page: Page<CompanySummary>): string[] {
  const row = ({ id, name, fields, recordCount, locationCount }: CompanySummary): string[] => [
    id,
    shorten(name, 45),
    shorten([fields.city, fields.country].filter(Boolean).join(", "), 30),
    shorten(fields.website ?? "", 35),
    number(recordCount),
    number(locationCount),
  ];
  return pageOf(page, ["id", "name", "place", "website", "records", "locations"], row, "No company matches.");
}

function renderFamilies(page: Page<FamilySummary>): string[] {
  const row = ({ id, name, companyCount, recordCount }: FamilySummary): string[] => [
    id,
    shorten(name, 60),
    number(companyCount),
    number(recordCount),
  ];
  return pageOf(page, ["id", "name", "companies", "records"], row, "No family matches.");
}
