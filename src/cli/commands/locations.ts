import type { Command } from "commander";
import type { PlaceFilter } from "../../service/query/place-filter.ts";
import { listingCommand, type PageFlags, requestOf, withDatabase } from "../command.ts";
import { describeValues, number, pageOf } from "../terminal.ts";

export function locationsCommand(): Command {
  return listingCommand("locations", "list a company's locations, or those at a place")
    .argument("<company>", "C12, or one of its locations or records")
    .argument("[place...]", "words of a street, town, region, postcode or country")
    .option("--country <country>", "in this country")
    .option("--city <city>", "in this city")
    .action(async (company: string, words: string[], flags: PageFlags & PlaceFilter) => {
      await withDatabase(
        flags,
        (firmgraph) => firmgraph.locations(company, { ...requestOf(flags), place: words.join(" ") }),
        (page) =>
          pageOf(
            page,
            ["id", "records", "location"],
            (item) => [item.id, number(item.recordCount), describeValues(item.fields)],
            "It has no location there.",
          ),
      );
    });
}
