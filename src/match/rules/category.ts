import type { Rule } from "../rule.ts";
import { compareTrades, VENUE_WORDS, WAYPOINT_WORDS } from "../vocabulary.ts";

const stem = (word: string): string => (word.length > 5 ? word.slice(0, 5) : word.replace(/s$/, ""));

export const categoryRule: Rule = {
  name: "category",
  findings: {
    "category.same": "the same category",
    "category.similar": "similar categories",
    "category.unlike": "unlike categories",
    "category.differs": "categories of different trades",
    "category.waypoint": "one a stop, an entrance or the like",
    "category.venue": "one a place that holds businesses",
  },

  compare({ a, b }, report) {
    const [inA, inB] = [a.profile.categoryWords, b.profile.categoryWords];
    if (!inA.length || !inB.length) return;
    const stems = inB.map(stem);
    const shared = inA.filter((word) => stems.includes(stem(word))).length;
    const trades = compareTrades(inA, inB);
    if (shared >= Math.max(inA.length, inB.length)) report.find("category.same");
    else if (shared || trades === "same") report.find("category.similar");
    else report.find(trades === "different" ? "category.differs" : "category.unlike");
    const onlyOneIs = (kind: ReadonlySet<string>): boolean =>
      inA.some((word) => kind.has(word)) !== inB.some((word) => kind.has(word));
    if (onlyOneIs(WAYPOINT_WORDS)) report.find("category.waypoint");
    if (!shared && onlyOneIs(VENUE_WORDS)) report.find("category.venue");
  },
};
