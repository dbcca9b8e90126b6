import type { Profile } from "../../model/record.ts";
import { compareTrades, describeWord } from "../names/vocabulary.ts";
import type { Rule } from "./rule.ts";

const STEM_LENGTH = 5;

const stem = (word: string): string =>
  word.length > STEM_LENGTH ? word.slice(0, STEM_LENGTH) : word.endsWith("s") ? word.slice(0, -1) : word;

/**
 * 0 for categories that are alike or missing, 1 for unlike ones and 2 for different trades. Likeness is no evidence,
 * since a column may say "Supplier" on every row.
 */
export function unlikeness({ categoryWords: inA }: Profile, { categoryWords: inB }: Profile): number {
  if (!inA.length || !inB.length) return 0;
  for (let i = 0; i < inA.length; i++)
    for (let j = 0; j < inB.length; j++) if (inA[i][0] === inB[j][0] && stem(inA[i]) === stem(inB[j])) return 0;
  return 1 - compareTrades(inA, inB);
}

/** Whether both records have categories, and only one has a word with the trait. */
export function onlyOneIs(trait: number, { categoryWords: inA }: Profile, { categoryWords: inB }: Profile): boolean {
  const hasTrait = (word: string): boolean => (describeWord(word).traits & trait) !== 0;
  return inA.length > 0 && inB.length > 0 && inA.some(hasTrait) !== inB.some(hasTrait);
}

const BY_UNLIKENESS = ["category.similar", "category.unlike", "category.differs"];

export const categoryRule: Rule = {
  name: "category",
  findings: {
    "category.similar": "similar categories",
    "category.unlike": "unlike categories",
    "category.differs": "categories of different trades",
  },
  find: ({ x, y }) => (x.categoryWords.length && y.categoryWords.length ? BY_UNLIKENESS[unlikeness(x, y)] : undefined),
};
