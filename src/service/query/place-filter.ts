import { searchWords } from "../../engine/steps/search-text.ts";
import type { Values } from "../../model/fields.ts";
import { namesOfCountry, parseCountry, regionCode } from "../../normalize/country.ts";
import { squash } from "../../normalize/text.ts";

export interface PlaceFilter {
  /** Each of its words must start one of the street, town, region, postcode or country. */
  readonly place?: string;
  readonly city?: string;
  readonly country?: string;
}

/** Nothing if the filter lets all through. */
export function placeTest({ place = "", city, country }: PlaceFilter): ((values: Values) => boolean) | undefined {
  const words = searchWords(place);
  if (!words.length && !city && !country) return undefined;
  const isAtPlace = ({ address, city: town, region, postcode = "", country: code = "" }: Values): boolean => {
    const own = searchWords(
      [address, town, region, postcode, squash(postcode), code, code && namesOfCountry(code)].join(" "),
    );
    const named = code && region && regionCode(place, code);
    return (
      words.every((word) => own.some((other) => other.startsWith(word))) ||
      (Boolean(named) && named === regionCode(region as string, code))
    );
  };
  return (values) =>
    (!city || squash(values.city ?? "") === squash(city)) &&
    (!country || values.country === (parseCountry(country) || country)) &&
    (!words.length || isAtPlace(values));
}
