import type { Rule } from "./rule.ts";
import { compareTrades, Trait, traitsOf } from "../names/vocabulary.ts";

const STEM_LENGTH = 5;

const stem = (word: string): string =>
  word.length > STEM_LENGTH ? word.slice(0, STEM_LENGTH) : word.endsWith("s") ? word.slice(0, -1) : word;

function countShared(inA: readonly string[], inB: readonly string[]): number {
  let shared = 0;
  for (let i = 0; i < inA.length; i++) {
    let j = 0;
    while (j < inB.length && (inA[i][0] !== inB[j][0] || stem(inA[i]) !== stem(inB[j]))) j++;
    if (j < inB.length) shared++;
  }
  return shared;
}

function traitsOfAny(words: readonly string[]): number {
  let traits = 0;
  for (let at = 0; at < words.length; at++) traits |= traitsOf(words[at]);
  return traits;
}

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
    const inA = a.profile.categoryWords;
    const inB = b.profile.categoryWords;
    if (!inA.length || !inB.length) return;
    const shared = countShared(inA, inB);
    const traitsA = traitsOfAny(inA);
    const traitsB = traitsOfAny(inB);
    const trades = !shared && traitsA & traitsB & Trait.trade ? compareTrades(inA, inB) : "unknown";
    if (shared >= Math.max(inA.length, inB.length)) report.find("category.same");
    else if (shared || trades === "same") report.find("category.similar");
    else report.find(trades === "different" ? "category.differs" : "category.unlike");
    const ofOnlyOne = traitsA ^ traitsB;
    if (ofOnlyOne & Trait.waypoint) report.find("category.waypoint");
    if (!shared && ofOnlyOne & Trait.venue) report.find("category.venue");
  },
};
