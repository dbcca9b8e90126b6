// The companies that come closest to a record, even where a load would not compare the two.

import { MAX_COUNTED_OWNERS, wordBucket } from "../../match/candidates/keys.ts";
import type { Probe } from "../../match/matcher.ts";
import { pairsInCommon } from "../../match/names/compare.ts";
import { Trait } from "../../match/names/vocabulary.ts";
import type { Subject } from "../../match/subject.ts";
import type { Node } from "../../model/record.ts";
import { fullestMembers } from "../../store/members.ts";
import type { SearchClause } from "../../store/search.ts";
import { companiesWithAnyWord } from "../../store/search.ts";
import { findSource } from "../../store/sources.ts";
import { acronymTerm, searchWords } from "../steps/search-text.ts";
import type { Compared } from "./trial.ts";
import { compareWith } from "./trial.ts";
import type { Workspace } from "./workspace.ts";

type Row = Pick<Probe, "subject" | "subjectOf">;

const SEARCHED_COMPANIES = 20;
const FEW_COMPANIES = 3;
const RECORDS_PER_COMPANY = 3;
const SEARCHED_WORDS = 8;
/** A longer word is also looked for by so many of its first letters, in case it is misspelt or cut short. */
const START_LETTERS = 5;
/** The trees are fitted to pairs that a load compares. Among poorer ones, the names themselves say more. */
const NAME_WEIGHT = 6;
const LEAST_LOG_ODDS = -5;

/** The best record of each company, the closest company first. `known` have been compared already. */
export function nearMisses(
  workspace: Workspace,
  probe: Row,
  known: readonly Compared[],
  sourceId: number | null,
): Compared[] {
  const { telling, common } = wordsToSearch(probe.subject);
  const search = (words: readonly SearchClause[], also: readonly SearchClause[]): number[] =>
    words.length ? companiesWithAnyWord(workspace.connection, words, also, sourceId, SEARCHED_COMPANIES) : [];
  const found = search(telling, common);
  if (found.length < FEW_COMPANIES) found.push(...search(common, telling));
  return [...new Set([...known.map(({ company }) => company), ...found])]
    .flatMap((company) => closestIn(workspace, probe, company, known, sourceId) ?? [])
    .sort(byCloseness);
}

/** The record of a company that fits best, among those of one source if that is given. */
export function closestIn(
  workspace: Workspace,
  probe: Row,
  company: number,
  known: readonly Compared[],
  sourceId: number | null,
): Compared | undefined {
  const { connection } = workspace;
  const isOfSource = ({ source }: Node): boolean =>
    sourceId === null || findSource(connection, source)?.id === sourceId;
  const own = known.filter((each) => each.company === company && isOfSource(each.other.node));
  const others = fullestMembers(connection, company, sourceId, RECORDS_PER_COMPANY).filter((id) =>
    own.every(({ other }) => other.node.id !== id),
  );
  return [
    ...own,
    ...workspace.nodes(others).map((node) => compareWith(workspace, probe.subject, probe.subjectOf(node))),
  ].sort(byCloseness)[0];
}

/** Words that hundreds of businesses have would have the search read much of its index, and are a last resort. */
function wordsToSearch({ names }: Subject): Record<"telling" | "common", SearchClause[]> {
  const [telling, common] = [new Set<string>(), new Set<string>()];
  for (const { words, users, traits } of names) {
    words.forEach((word, at) => {
      const isCommon = users[at] === wordBucket(MAX_COUNTED_OWNERS) || traits[at] & Trait.generic;
      for (const part of searchWords(word)) (isCommon ? common : telling).add(part);
    });
  }
  const wholes = names.flatMap(({ key, spelling, words }) => [
    words[0].length > 2 ? acronymTerm(words[0]) : "",
    key,
    spelling,
    words.length > 2 ? words.map((word) => word[0]).join("") : "",
  ]);
  const clausesOf = (words: Iterable<string>, asStarts: boolean): SearchClause[] =>
    [...words].slice(0, SEARCHED_WORDS).map((word) => ({
      terms: [word],
      prefix: asStarts && word.length > 3 ? word.slice(0, START_LETTERS) : undefined,
    }));
  return {
    telling: [
      ...clausesOf(telling, true),
      ...clausesOf(new Set(wholes.map((text) => searchWords(text).join("")).filter(Boolean)), false),
    ],
    common: clausesOf(common, false),
  };
}

function closenessOf({ comparison: { company, pair } }: Compared): number {
  const { names } = pair;
  return (
    Math.max(company, LEAST_LOG_ODDS) +
    (names ? NAME_WEIGHT * (names.similarity + pairsInCommon(names.less.name.key, names.more.name.key)) : 0)
  );
}

function byCloseness(a: Compared, b: Compared): number {
  return closenessOf(b) - closenessOf(a) || a.other.node.id - b.other.node.id;
}
