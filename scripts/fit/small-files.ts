// A pair of a labelled set as a user might bring it: in a small file, with fewer columns, or with coordinates added.
import { hashText } from "../../src/base/hash.ts";
import type { RecordField } from "../../src/model/fields.ts";
import type { Layout } from "../../src/model/record.ts";
import { squash } from "../../src/normalize/text.ts";
import type { Random } from "../sample/random.ts";
import type { Row } from "./labelled.ts";

const DROPPED: readonly (readonly RecordField[])[] = [
  ["address"],
  ["postcode"],
  ["region"],
  ["country"],
  ["phone"],
  ["category"],
];
const DROP_CHANCE = 0.25;
const GEOCODED_CHANCE = 0.3;
const SIZES = [2, 2, 2, 20];

/** The two records come first. */
export function smallFileOf(rows: readonly Row[], a: number, b: number, random: Random): Row[] {
  const others = Array.from({ length: random.pick(SIZES) - 2 }, () => random.pick(rows));
  const dropped = DROPPED.filter(() => random.chance(DROP_CHANCE)).flat();
  const isGeocoded = random.chance(GEOCODED_CHANCE);
  return [rows[a - 1], rows[b - 1], ...others].map((row) => {
    const { layout, cells } = isGeocoded ? geocoded(row) : row;
    const mapping = Object.fromEntries(
      Object.entries(layout.mapping).filter(([field]) => !dropped.includes(field as RecordField)),
    );
    return { ...row, cells, layout: { ...layout, mapping } };
  });
}

/** Each town gets a place on the map, and each address one within it. */
function geocoded({ layout, cells }: Row): { layout: Layout; cells: readonly string[] } {
  const { mapping, columns } = layout;
  const [town, address] = [mapping.city, mapping.address].map((at) => (at ? squash(cells[at[0]]) : ""));
  if (mapping.latitude || !town || !address) return { layout, cells };
  const degrees = [1, 2].map((seed) =>
    String((hashText(town, seed) % 60) + (hashText(address.slice(0, 8), seed) % 5000) / 1e5),
  );
  return {
    layout: {
      ...layout,
      columns: [...columns, "latitude", "longitude"],
      mapping: { ...mapping, latitude: [columns.length], longitude: [columns.length + 1] },
    },
    cells: [...cells, ...degrees],
  };
}
