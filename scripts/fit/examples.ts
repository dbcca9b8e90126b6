// Labelled pairs as the trees see them.
import { groupBy } from "../../src/base/collections.ts";
import { hashInteger } from "../../src/base/hash.ts";
import { BANS, TWO_CHAINS } from "../../src/match/admit.ts";
import { KeyKind, pairLimit } from "../../src/match/candidates/keys.ts";
import { INPUTS, readFeatures } from "../../src/match/features/records.ts";
import { USUAL_TIDINESS } from "../../src/match/habits.ts";
import type { Matcher } from "../../src/match/matcher.ts";
import type { Model } from "../../src/match/model/model.ts";
import { Pair } from "../../src/match/pair.ts";
import { hasPlace, metresBetween } from "../../src/match/place.ts";
import { LEVELS, type Level } from "../../src/model/group.ts";
import type { Node } from "../../src/model/record.ts";
import { labeller } from "../../src/service/evaluate/truth.ts";
import { Random } from "../sample/random.ts";
import { Indexed } from "./in-memory.ts";
import { inventFile } from "./invented.ts";
import { type LabelledSet, nodesOf } from "./labelled.ts";
import { smallFileOf } from "./small-files.ts";

export interface Example {
  readonly inputs: Int16Array;
  readonly same: boolean;
  /** How many pairs it stands for. */
  readonly weight: number;
}

export type Examples = Record<Level, Example[]>;

interface Label {
  readonly same: boolean;
  readonly weight: number;
}

/** Each set counts as this many true pairs, so that a large one does not drown a small one. */
export const TRUE_PAIRS_PER_SET = 1000;
/** Of a set's true pairs, its close false ones and its other false ones, about this many are kept to stand for all. */
const KEPT = [2500, 4500, 1000];
/** A label that follows from the other level's is less sure, and less fairly sampled. */
const IMPLIED_WEIGHT = 0.5;
/** The share of a set's pairs that are also learned from as files of their own. */
const SMALL_FILES = 0.2;
const NAMESAKES = 100;
const ONE_SPOT_METRES = 150;
const INVENTED = { files: 30_000, pairsPerFile: 4, sets: 2.8 };

/** The sets withhold most contacts, or have none, so an invented pair that shares one, or has two numbers, counts for more. */
export const CONTACT_WEIGHT = 2.5;

/** The sets have more businesses that moved within a town than branches in one, so those count for more too. */
const BRANCH_WEIGHT = 6;

const NO_SOURCES = new Set<string>();
const scratch = new Int32Array(INPUTS.length);

function pairOf(matcher: Matcher, a: Node, b: Node): Pair {
  return new Pair(matcher.subjectOf(a), matcher.subjectOf(b));
}

function inputsOf(pair: Pair): Int16Array {
  readFeatures(pair, scratch);
  return Int16Array.from(scratch);
}

/** One location is one company, and two companies are two locations. The rest is only likely. */
function labelsOf(
  pair: Pair,
  company: boolean | undefined,
  location: boolean | undefined,
): Partial<Record<Level, Label>> {
  const label = (given: boolean | undefined, implied: boolean | undefined): Label | undefined =>
    given !== undefined
      ? { same: given, weight: 1 }
      : implied === undefined
        ? undefined
        : { same: implied, weight: IMPLIED_WEIGHT };
  const isOneSpot = pair.isOneDoor || metresBetween(pair.x, pair.y) <= ONE_SPOT_METRES;
  const isElsewhere = pair.town === "different" || (pair.street === "different" && pair.house === "different");
  return {
    // Two locations that are further apart, and named alike, may be branches.
    company: label(company, isOneSpot || !pair.names?.areRelated ? location : undefined),
    location: label(location, company === false || isElsewhere ? false : isOneSpot ? company : undefined),
  };
}

/** What logic forbids is not learned. Two chains' stores are kept, since smaller businesses are neighbours in the same way. */
function add(examples: Examples, pair: Pair, labels: Partial<Record<Level, Label>>, scale: number): void {
  if (BANS.some((ban) => ban !== TWO_CHAINS && ban.applies(pair, NO_SOURCES))) return;
  const inputs = inputsOf(pair);
  for (const level of hasPlace(pair.x) && hasPlace(pair.y) ? LEVELS : (["company"] as const)) {
    const label = labels[level];
    if (label) examples[level].push({ inputs, same: label.same, weight: label.weight * scale });
  }
}

/** Records with a name that is too common to propose them, each with the next. Whether such a name is a hub rests on these. */
function namesakesOf({ nodes }: Indexed, matcher: Matcher): { a: Node; b: Node }[] {
  const byName = groupBy(nodes, (node) => matcher.subjectOf(node).brandKey);
  return [...byName].flatMap(([name, alike]) =>
    name && alike.length > pairLimit(KeyKind.name)
      ? alike.slice(1, NAMESAKES).map((b, at) => ({ a: alike[at], b }))
      : [],
  );
}

/** A sample of the set's candidates, weighted to stand for all of them. */
export function examplesOf(set: LabelledSet, indexed: Indexed, model: Model): Examples {
  const matcher = indexed.matcherOf(model);
  const [company, location] = LEVELS.map((level) => set.truths[level] && labeller(set.truths[level]));
  const counts = [0, 0, 0];
  const labelled = [...indexed.candidates, ...namesakesOf(indexed, matcher)].flatMap(({ a, b }) => {
    const given = [company?.(a.id, b.id), location?.(a.id, b.id)];
    if (given.every((label) => label === undefined)) return [];
    const pair = pairOf(matcher, a, b);
    const isClose = (pair.names?.similarity ?? 1) > 0.45 || pair.isOneDoor || pair.phone.value || pair.metres < 50;
    const kind = (given[1] ?? given[0]) ? 0 : isClose ? 1 : 2;
    counts[kind]++;
    return { a, b, kind, labels: labelsOf(pair, given[0], given[1]) };
  });
  const examples: Examples = { company: [], location: [] };
  const scale = TRUE_PAIRS_PER_SET / Math.max(counts[0], TRUE_PAIRS_PER_SET / 4);
  for (const { a, b, kind, labels } of labelled) {
    const chance = Math.min(1, KEPT[kind] / counts[kind]);
    const random = new Random(hashInteger(a.id, b.id));
    if (!random.chance(chance)) continue;
    add(examples, pairOf(matcher, a, b), labels, scale / chance);
    if (!random.chance(SMALL_FILES)) continue;
    const small = new Indexed(nodesOf(smallFileOf(set.rows, a.id, b.id, random)), model);
    add(examples, pairOf(small.matcherOf(model), small.nodes[0], small.nodes[1]), labels, scale / chance);
  }
  return examples;
}

/** The pairs of the invented files, which together count as a few sets. Some are taken to be of larger sources. */
export function inventedExamples(model: Model): Examples {
  const examples: Examples = { company: [], location: [] };
  const scale = (INVENTED.sets * TRUE_PAIRS_PER_SET * 2) / INVENTED.files;
  for (let seed = 0; seed < INVENTED.files; seed++) {
    const { rows, truths } = inventFile(seed);
    const random = new Random(-seed);
    const tidiness = random.chance(0.25)
      ? { spelling: random.between(1, 5), wording: random.between(1, 5) }
      : USUAL_TIDINESS;
    const indexed = new Indexed(nodesOf(rows), model, new Map([["invented", tidiness]]));
    const matcher = indexed.matcherOf(model);
    const [company, location] = LEVELS.map((level) => truths[level] && labeller(truths[level]));
    const pairs = indexed.nodes.flatMap((a, at) => indexed.nodes.slice(at + 1, at + 3).map((b) => [a, b]));
    for (const [a, b] of pairs.slice(0, INVENTED.pairsPerFile)) {
      const pair = pairOf(matcher, a, b);
      const weight = pair.sharedContacts || pair.registration_number.differs ? CONTACT_WEIGHT : 1;
      const labels = labelsOf(pair, company?.(a.id, b.id), location?.(a.id, b.id));
      const areBranches = labels.company?.same && labels.location?.same === false && pair.town === "same";
      if (labels.location && areBranches) labels.location = { same: false, weight: BRANCH_WEIGHT };
      add(examples, pair, labels, scale * weight);
    }
  }
  return examples;
}
