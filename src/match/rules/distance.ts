import { hashInteger } from "../../base/hash.ts";
import type { Profile } from "../../model/record.ts";
import { KeyKind, keyMaker } from "../candidates/keys.ts";
import { METRES_PER_DEGREE } from "../place.ts";
import type { Rule } from "./rule.ts";

const spotKey = keyMaker("spot", KeyKind.spot);
const areaKey = keyMaker("area", KeyKind.area);

const LIMITS = [15, 40, 80, 150, 300, 600, 1200, 3000, 10_000];
const WITHIN = LIMITS.map((metres) => `distance.within.${metres}`);
const NEARBY_METRES = 40;
const APART_METRES = 300;
const WORDS_WITH_AREAS = 2;

/** The cells of a grid, `size` metres wide, that lie within `reach` metres of the record. */
function cellsAround({ latitude, longitude }: Profile, size: number, reach: number): readonly number[] {
  const cells: number[] = [];
  const north = latitude * METRES_PER_DEGREE;
  for (let row = Math.floor((north - reach) / size); row <= (north + reach) / size; row++) {
    const east = longitude * METRES_PER_DEGREE * Math.cos((((row + 0.5) * size) / METRES_PER_DEGREE) * (Math.PI / 180));
    for (let column = Math.floor((east - reach) / size); column <= (east + reach) / size; column++) {
      cells.push(hashInteger(row, column) | 0);
    }
  }
  return cells;
}

/** How far apart the coordinates are. Candidates stand on one spot, or in one area with a word that starts alike. */
export const distanceRule: Rule = {
  name: "distance",
  findings: {
    ...Object.fromEntries(
      LIMITS.map((metres, i) => [WITHIN[i], `within ${metres < 1000 ? `${metres} m` : `${metres / 1000} km`}`]),
    ),
    "distance.far": "more than 10 km apart",
    "distance.branches": "as two branches of a chain can be",
  },

  keys(profile, sink) {
    if (Number.isNaN(profile.latitude)) return;
    const spots = cellsAround(profile, 100, 10);
    for (let at = 0; at < spots.length; at++) sink.put(spotKey("", spots[at]), 0);
    if (!profile.names.length) return;
    const { words } = profile.names[0];
    const areas = cellsAround(profile, 2000, 200);
    for (let word = 0; word < words.length && word < WORDS_WITH_AREAS; word++) {
      const start = words[word].slice(0, 4);
      for (let at = 0; at < areas.length; at++) sink.put(areaKey(start, areas[at]), 0);
    }
  },

  compare({ metres, names }, report) {
    if (Number.isNaN(metres)) return;
    const band = LIMITS.findIndex((limit) => metres <= limit);
    report.find(band < 0 ? "distance.far" : WITHIN[band]);
    if (metres <= NEARBY_METRES) report.agree("location");
    if (metres > APART_METRES) report.contradict("location");
    if (!names || metres <= 80) return;
    const x = names.less.name;
    const y = names.more.name;
    if (x.isRepeated || y.isRepeated || x.isBrand || y.isBrand)
      report.find("distance.branches", Math.min(Math.log2(metres / 80) / 3, 1));
  },
};
