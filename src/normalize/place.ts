import { AT, type FieldList } from "../model/fields.ts";
import type { Profile } from "../model/record.ts";
import { parseAddress } from "./address.ts";
import { type Cells, type Feeds, firstValue, rawValues } from "./cells.ts";
import { inferCountry, namesOfCountry, parseCountry, regionCode, squashRegion } from "./country.ts";
import { parseLabel } from "./name.ts";
import { cleanPostcode, findPostcode, postcodeKey } from "./postcode.ts";
import { formatDegrees, parseDegrees } from "./scalars.ts";
import { cleanText } from "./text.ts";

type Place = Pick<Profile, "address" | "city" | "region" | "postcode" | "country" | "latitude" | "longitude">;

/** Fills in the fields of the address, and gives them as they are compared. */
export function readPlace(cells: Cells, feeds: Feeds, fields: FieldList): Place {
  const line = readAddressLine(cells, feeds);
  const city = firstValue(cells, feeds.city);
  const region = firstValue(cells, feeds.region);
  const rawPostcode = firstValue(cells, feeds.postcode) || findPostcode(line);
  const country =
    firstValue(cells, feeds.country, parseCountry) || inferCountry(region, rawPostcode) || countryAtEnd(line);
  const postcode = cleanPostcode(rawPostcode, country);
  const code = region && country && regionCode(region, country);
  const places = (): string[] => [
    city,
    region,
    firstValue(cells, feeds.country),
    code.slice(3),
    country && namesOfCountry(country),
  ];
  fields[AT.address] = line;
  fields[AT.city] = city;
  fields[AT.region] = region;
  fields[AT.postcode] = postcode;
  fields[AT.country] = country;
  const place = {
    address: line ? parseAddress(line, { places, postcode }) : null,
    city: city ? parseLabel(city) : null,
    region: code || (region && squashRegion(region)),
    postcode: postcode && postcodeKey(postcode),
    country,
    latitude: Number.NaN,
    longitude: Number.NaN,
  };

  const latitudes = rawValues(cells, feeds.latitude);
  const longitudes = rawValues(cells, feeds.longitude);
  for (let at = 0; at < latitudes.length && at < longitudes.length && !fields[AT.latitude]; at++) {
    const north = parseDegrees(latitudes[at]);
    const east = parseDegrees(longitudes[at]);
    // Geocoders answer 0, 0 when they fail.
    if (!(Math.abs(north) <= 90 && Math.abs(east) <= 180 && (north || east))) continue;
    place.latitude = north;
    place.longitude = east;
    fields[AT.latitude] = formatDegrees(north, latitudes[at]);
    fields[AT.longitude] = formatDegrees(east, longitudes[at]);
  }
  return place;
}

function countryAtEnd(line: string): string {
  if (!line.includes(",")) return "";
  const lastPart = line.slice(line.lastIndexOf(",") + 1).trim();
  return lastPart.length > 3 && !regionCode(lastPart, "US") ? parseCountry(lastPart) : "";
}

function withoutLeadingComma(text: string): string {
  return text[0] === "," || text[0] === " " ? text.replace(/^[, ]+/, "") : text;
}

function readAddressLine(cells: Cells, feeds: Feeds): string {
  const whole = firstValue(cells, feeds.address, withoutLeadingComma);
  const parts = rawValues(cells, feeds.street);
  const street = whole || !parts.length ? whole : parts.map(cleanText).filter(Boolean).join(" ");
  if (!street) return "";
  const given = firstValue(cells, feeds.street_number);
  const number = given.endsWith(".0") ? given.slice(0, -2) : given;
  const unit = firstValue(cells, feeds.unit);
  const line = number && !street.includes(number) ? `${number} ${street}` : street;
  return unit && !line.includes(unit) ? `${line}, ${/^\w{1,4}$/.test(unit) ? "Unit " : ""}${unit}` : line;
}
