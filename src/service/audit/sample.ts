// A stratified sample of pairs of records: of those that are in one company, and of those that are apart but alike.
// Scores only make the strata. A wrong score costs more answers, and biases nothing.

import { groupBy } from "../../base/collections.ts";
import { SeededRandom } from "../../base/random.ts";
import { nearMisses } from "../../engine/local/near-misses.ts";
import { compareWith } from "../../engine/local/trial.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { toProbability } from "../../model/edge.ts";
import type { DrawnPair } from "../../store/audit.ts";
import { sizesOfCompanies } from "../../store/audit.ts";
import { memberIds, readMembership } from "../../store/members.ts";
import { allRecordIds } from "../../store/records.ts";

export interface Stratum {
  /** Its pairs are in one company. */
  readonly isJoined: boolean;
  /** How many pairs of the database it stands for. */
  readonly pairs: number;
  /** What the scores expect its share of true pairs to be. */
  readonly chance: number;
}

interface Candidate {
  readonly chance: number;
  /** How many pairs of the database it stands for. */
  readonly weight: number;
  draw(): readonly [number, number];
}

const JOINED_PAIRS = 3000;
const SEARCHED_RECORDS = 1000;
const NEAR_COMPANIES = 8;
const QUESTIONS = 2000;
/** Precision has a narrow interval to reach, and recall a part that no answer can see. */
const JOINED_SHARE = 0.72;
/** Where the strata part, by the probability of a match. */
const BOUNDS = { joined: [0.7, 0.93], apart: [0.015, 0.15] };

export function drawSample(workspace: Workspace, seed: number): { strata: Stratum[]; pairs: DrawnPair[] } {
  const random = new SeededRandom(seed);
  const joined = stratify(joinedPairs(workspace, random), true);
  const apart = stratify(apartPairs(workspace, random), false);
  const shares = [...allocate(joined, JOINED_SHARE), ...allocate(apart, 1 - JOINED_SHARE)];
  const all = [...joined, ...apart];
  const pickers = all.map(({ candidates }) => random.picker(candidates.map(({ weight }) => weight)));
  // Each stratum's questions are spread over the list at random, so any start of it is a sample, and its order tells nothing.
  const pairs = all.flatMap(({ candidates }, stratum) =>
    Array.from({ length: Math.ceil(shares[stratum] * QUESTIONS) }, (_, at) => {
      const [a, b] = candidates[pickers[stratum]()].draw();
      return { stratum, a, b, place: (at + random.next()) / shares[stratum] };
    }),
  );
  return { strata: all.map(({ stratum }) => stratum), pairs: pairs.sort((x, y) => x.place - y.place) };
}

/** Each pair of records of one company is as likely as any other. */
function joinedPairs(workspace: Workspace, random: SeededRandom): Candidate[] {
  const companies = sizesOfCompanies(workspace.connection);
  const counts = companies.map(([, size]) => (size * (size - 1)) / 2);
  const weight = counts.reduce((sum, count) => sum + count, 0) / JOINED_PAIRS;
  const [pick, membersOf] = [random.picker(counts), membersReader(workspace)];
  return Array.from({ length: companies.length ? JOINED_PAIRS : 0 }, () => {
    const members = membersOf(companies[pick()][0]);
    const first = Math.floor(random.next() * members.length);
    const second = (first + 1 + Math.floor(random.next() * (members.length - 1))) % members.length;
    const [a, b] = [members[first], members[second]];
    return {
      chance: toProbability(workspace.matcher.compare(workspace.subject(a), workspace.subject(b)).company),
      weight,
      draw: () => [a, b],
    };
  });
}

/** Records at random, each beside the other companies that come closest to it. It stands for its pairs with all their records. */
function apartPairs(workspace: Workspace, random: SeededRandom): Candidate[] {
  const { connection, matcher } = workspace;
  const all = allRecordIds(connection);
  const records =
    all.length > SEARCHED_RECORDS ? Array.from({ length: SEARCHED_RECORDS }, () => random.pick(all)) : all;
  const membersOf = membersReader(workspace);
  return records.flatMap((record) => {
    const subject = workspace.subject(record);
    const own = readMembership(connection, record)?.company;
    const known = matcher.candidatesOf(subject).map((other) => compareWith(workspace, subject, other));
    return nearMisses(workspace, { subject, subjectOf: ({ id }) => workspace.subject(id) }, known, null)
      .filter(({ company }) => company !== own)
      .slice(0, NEAR_COMPANIES)
      .map(({ company, comparison }) => ({
        chance: toProbability(comparison.company),
        // A pair can be met from either end.
        weight: (membersOf(company).length * all.length) / records.length / 2,
        draw: () => [record, random.pick(membersOf(company))],
      }));
  });
}

function membersReader({ connection }: Workspace): (company: number) => readonly number[] {
  const known = new Map<number, number[]>();
  return (company) => {
    if (!known.has(company)) known.set(company, memberIds(connection, "company", company));
    return known.get(company) as number[];
  };
}

interface Filled {
  readonly stratum: Stratum;
  readonly candidates: readonly Candidate[];
}

function stratify(all: readonly Candidate[], isJoined: boolean): Filled[] {
  const bounds = BOUNDS[isJoined ? "joined" : "apart"];
  return Array.from(
    groupBy(all, ({ chance }) => bounds.filter((bound) => chance >= bound).length).values(),
    (candidates) => {
      const pairs = candidates.reduce((sum, { weight }) => sum + weight, 0);
      const chance = candidates.reduce((sum, each) => sum + each.weight * each.chance, 0) / pairs;
      return { stratum: { isJoined, pairs, chance }, candidates };
    },
  );
}

/** Neyman's allocation: by each stratum's size and expected spread. The scores may be wrong, so none gets very little. */
function allocate(strata: readonly Filled[], share: number): number[] {
  const spreads = strata.map(
    ({ stratum: { pairs, chance } }) => pairs * Math.sqrt(chance * (1 - chance)) + Number.EPSILON,
  );
  const total = spreads.reduce((sum, spread) => sum + spread, 0);
  return spreads.map((spread) => share * ((0.8 * spread) / total + 0.2 / strata.length));
}
