// The resolver's compact forms and shortcuts, each against the plain way of doing the same.
import fc from "fast-check";
import { getCountries, getCountryCallingCode, parsePhoneNumberFromString } from "libphonenumber-js";
import { expect, it } from "vitest";
import { ByteReader, ByteWriter } from "../src/base/bytes.ts";
import { TextCounts } from "../src/base/text-counts.ts";
import { componentsOf } from "../src/cluster/components.ts";
import { contentKeyOf } from "../src/engine/steps/row-identity.ts";
import { FIELDS, RECORD_FIELDS } from "../src/model/fields.ts";
import { packProfile, unpackProfile } from "../src/model/packed-profile.ts";
import { packFields, parseCells, unpackFields, writeCells, writeFields } from "../src/model/packing.ts";
import { parsePhone } from "../src/normalize/phone.ts";
import { normalizeRecord } from "../src/normalize/record.ts";
import { splitWords } from "../src/normalize/text.ts";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 9, numRuns: 300 });
const pieces = ["a", "Z", "0", " ", ",", '"', "'", "\\", "\n", "é", "東", "😀", "\ud800", "x".repeat(260)];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(""));

function written(write) {
  const out = new ByteWriter(1);
  write(out);
  return out.bytes.toString("utf8", 0, out.length);
}

it("writes cells as JSON.stringify does, and reads them back", () => {
  check(fc.array(text), (cells) => {
    expect(written((out) => writeCells(cells, out))).toBe(JSON.stringify(cells));
    expect(parseCells(JSON.stringify(cells))).toEqual(cells);
  });
});

it("packs fields alike as text and as bytes, and reads them back", () => {
  check(fc.array(text, { minLength: FIELDS.length, maxLength: FIELDS.length }), (fields) => {
    expect(written((out) => writeFields(fields, out))).toBe(packFields(fields));
    expect(unpackFields(packFields(fields))).toEqual(fields);
  });
});

it("unpacks a profile as it was, and gives two the same fingerprint only if they are equal", () => {
  const samples = [
    "Alder & Co (Leeds) #12",
    "alder.com/café",
    "a@alder.com",
    "+441134960123",
    "12 Quay St, York",
    "53.5",
  ];
  const cell = fc.oneof(fc.constant(""), text, fc.constantFrom(...samples));
  const mapping = Object.fromEntries(RECORD_FIELDS.map((field, at) => [field, [at]]));
  const layout = { columns: RECORD_FIELDS, mapping, constants: {} };
  const keys = [{ name: "about", fields: ["column:description"] }];
  const seen = new Map();
  check(fc.array(cell, { minLength: RECORD_FIELDS.length, maxLength: RECORD_FIELDS.length }), (cells) => {
    const { profile } = normalizeRecord(cells, layout, keys);
    const out = new ByteWriter(1);
    const fingerprint = packProfile(profile, out);
    expect(unpackProfile(new ByteReader(out.bytes, 0, out.length), profile.latitude, profile.longitude)).toEqual(
      profile,
    );
    expect(seen.get(fingerprint) ?? profile).toEqual(profile);
    seen.set(fingerprint, profile);
  });
});

it("counts texts as a map does", () => {
  check(fc.array(text, { maxLength: 400, size: "max" }), (texts) => {
    const [counts, map] = [new TextCounts(), new Map()];
    const found = texts.map((each) => [counts.has(each), counts.add(each)]);
    expect(found).toEqual(texts.map((each) => [map.has(each), map.set(each, (map.get(each) ?? 0) + 1).get(each)]));
  });
});

it("writes a content key in base 36", () => {
  check(fc.integer({ min: 0, max: 2 ** 52 - 1 }), (hash) => {
    expect(contentKeyOf(hash)).toBe(`h${hash.toString(36).padStart(11, "0")}`);
  });
});

it("splits words as the pattern for them does", () => {
  check(text, (folded) => {
    expect(splitWords(folded)).toEqual(folded.replaceAll("'", "").match(/[a-z0-9]+/g) ?? []);
  });
});

it("finds the same components in a small graph as in a large one", () => {
  check(fc.array(fc.record({ a: fc.nat(29), b: fc.nat(29) }), { maxLength: 40 }), (joins) => {
    expect([...componentsOf(30, joins), [30]]).toEqual(componentsOf(31, joins));
  });
});

it("reads a number with a plus as the phone library does, for every calling code and start", () => {
  for (const code of new Set(getCountries().map((country) => getCountryCallingCode(country)))) {
    const starts = [
      ...Array.from({ length: 100 }, (_, start) => `${start}`.padStart(2, "0")),
      "1001",
      "180020",
      "1831",
    ];
    const numbers = starts.flatMap((start) => [`+${code}${start}47251`, `+${code}${start}2964725183`]);
    const read = numbers.filter((number) => parsePhoneNumberFromString(number) && number.length <= 18);
    expect(read.map((number) => parsePhone(number, "")?.text)).toEqual(
      read.map((number) => parsePhoneNumberFromString(number).number),
    );
  }
});
