import { compareText } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { LIST_SEPARATOR } from "../../model/fields.ts";
import { squash } from "../../normalize/text.ts";
import type { Connection } from "../../store/connection.ts";
import { everyGroup } from "../../store/exports.ts";
import { countByPlace, postcodeCentres } from "../../store/reports.ts";
import { type ReportOptions, ranked, rounded, type Section } from "./section.ts";

export function placesReport({ connection }: Workspace, { limit }: ReportOptions): Section[] {
  return [
    ranked("countries", ["country", "companies", "locations"], countByPlace(connection, "country"), limit, (place) => [
      place.country,
      place.companies,
      place.locations,
    ]),
    ranked(
      "cities",
      ["city", "region", "country", "companies", "locations"],
      countByPlace(connection, "city"),
      limit,
      (place) => [place.city, place.region || null, place.country || null, place.companies, place.locations],
    ),
    ranked("categories", ["category", "companies"], countByCategory(connection), limit, ({ name, companies }) => [
      name,
      companies,
    ]),
    ranked(
      "postcodes",
      ["postcode", "country", "locations", "latitude", "longitude"],
      postcodeCentres(connection),
      limit,
      (centre) => [
        centre.postcode,
        centre.country,
        centre.locations,
        rounded(centre.latitude, 6),
        rounded(centre.longitude, 6),
      ],
    ),
  ];
}

function countByCategory(connection: Connection): { name: string; companies: number }[] {
  const categories = new Map<string, { name: string; companies: number }>();
  for (const { values } of everyGroup(connection, "company")) {
    for (const [key, name] of new Map(values.category?.split(LIST_SEPARATOR).map((text) => [squash(text), text]))) {
      const known = categories.get(key);
      categories.set(key, {
        name: known && known.name < name ? known.name : name,
        companies: (known?.companies ?? 0) + 1,
      });
    }
  }
  return [...categories.values()].sort((a, b) => b.companies - a.companies || compareText(a.name, b.name));
}
