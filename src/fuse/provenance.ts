import { ADDRESS_FIELDS, FIELDS, type Field, LIST_SEPARATOR } from "../model/fields.ts";
import { compareNodes, formatRef, type Node } from "../model/record.ts";
import { Ballot } from "./ballot.ts";
import { type Candidate, decidingCriterion } from "./election.ts";
import { coordinateSource, type Override, spreadOverrides, winnersOf } from "./fuse.ts";
import type { Places } from "./main-location.ts";
import { NAME_TIERS } from "./offers.ts";
import { FUSED_FIELDS, type FusedField, type Policy } from "./policy.ts";

export interface Alternative {
  readonly value: string;
  /** A record that gives the value. */
  readonly record: string;
  /** How many records give it. */
  readonly count: number;
}

/** Where the value of one field came from. A united field has one of these for each of its values. */
export interface Provenance {
  readonly field: Field;
  readonly value: string;
  /** The winning record, or null if a person set the value. */
  readonly record: string | null;
  readonly decision: number | null;
  readonly reason: string;
  /** The values that lost, the strongest first. */
  readonly losers: readonly Alternative[];
}

const MAX_LOSERS = 20;

/** Explains the values that `fuse` and `withOverrides` give. */
export function explainFusion(
  nodes: readonly Node[],
  policy: Policy,
  overrides: readonly Override[] = [],
  placeOf?: Places,
): Provenance[] {
  const ballot = new Ballot(nodes, policy, placeOf);
  let entries: Provenance[] = [];
  for (const field of FUSED_FIELDS) {
    const candidates = ballot.candidatesFor(field);
    const winners = winnersOf(field, candidates, policy, entries.find((entry) => entry.field === "name")?.value);
    const rest = candidates.filter((candidate) => !winners.includes(candidate));
    const voters = new Set(ballot.votersFor(field));
    const elsewhere = ballot.candidatesFor(
      field,
      nodes.filter((node) => !voters.has(node)),
    );
    for (const winner of winners) {
      const reason =
        placeReason(field, winner, ballot, elsewhere.length > 0) + reasonFor(field, winner, rest[0], policy);
      const all = [...rest, winner, ...elsewhere];
      if (field === "address") entries.push(...addressEntries(winner, all, reason, [...voters]));
      else {
        const losers = policy.strategies[field] === "union" ? [] : losersOf(field, winner, all);
        entries.push(entry(field, winner.best.text, winner.best.node, reason, losers));
      }
    }
  }
  for (const override of spreadOverrides(overrides)) entries = withOverride(entries, override, nodes);
  return entries.sort((a, b) => FIELDS.indexOf(a.field) - FIELDS.indexOf(b.field));
}

function entry(field: Field, value: string, node: Node, reason: string, losers: readonly Alternative[]): Provenance {
  return { field, value, record: formatRef(node), decision: null, reason, losers: losers.slice(0, MAX_LOSERS) };
}

/** Each other value as its records spell it, in the order of the candidates. */
function losersOf(field: FusedField, { best }: Candidate, candidates: readonly Candidate[]): Alternative[] {
  const given = candidates.flatMap(({ offers }) =>
    offers.map(({ node, text, isStem }) => ({ node, text: isStem ? (node.values[field] as string) : text })),
  );
  const places = new Map(
    candidates.flatMap(({ offers }, at) => offers.map(({ text }) => [text, at] as const)).reverse(),
  );
  const placeOf = ({ value }: Alternative): number => places.get(value) ?? candidates.length;
  return tally(given.filter(({ text }) => text !== best.text)).sort((a, b) => placeOf(a) - placeOf(b));
}

function tally(offers: readonly { readonly node: Node; readonly text: string }[]): Alternative[] {
  const found = new Map<string, Alternative>();
  for (const { node, text } of offers.toSorted((a, b) => compareNodes(a.node, b.node))) {
    const known = found.get(text);
    found.set(text, { value: text, record: known?.record ?? formatRef(node), count: (known?.count ?? 0) + 1 });
  }
  return [...found.values()].sort((a, b) => b.count - a.count);
}

function addressEntries(
  winner: Candidate,
  candidates: readonly Candidate[],
  reason: string,
  nodes: readonly Node[],
): Provenance[] {
  const owner = winner.best.node;
  const lead = ADDRESS_FIELDS.find((field) => owner.values[field]);
  const offering = candidates.flatMap(({ offers }) => offers.map(({ node }) => node));
  return ADDRESS_FIELDS.flatMap((field) => {
    const node = field === "latitude" || field === "longitude" ? coordinateSource(owner, nodes) : owner;
    const value = node.values[field];
    if (!value) return [];
    const losers = tally(
      offering
        .map((other) => ({ node: other, text: other.values[field] ?? "" }))
        .filter(({ text }) => text && text !== value),
    );
    const why =
      node !== owner ? "the chosen address has no coordinates" : field === lead ? reason : "part of the chosen address";
    return entry(field, value, node, why, losers);
  });
}

const GROUNDS = {
  records: "the main location, which has the most records",
  phone: "the main location, which has a phone and as many records as any",
  address: "the main location",
};

/** Where other locations have a value and no say, this starts the reason. */
function placeReason(field: FusedField, { best }: Candidate, { main }: Ballot, hasOthers: boolean): string {
  if (!main || (field !== "address" && field !== "phone")) return "";
  if (field === "address") return `of ${GROUNDS[main.ground]}; there, `;
  if (main.nodes.includes(best.node)) return hasOthers ? "of the main location; there, " : "";
  return best.node.profile.address ? "" : "from a record with no street, so not of another branch; among those, ";
}

const records = (count: number): string => (count === 1 ? "1 record" : `${count} records`);
const votersOf = ({ offers }: Candidate): number => new Set(offers.map(({ node }) => node)).size;

/** Spellings vote together, but only those records gave the value that spell it so. */
function support(winner: Candidate): string {
  const { best, offers } = winner;
  const exact = offers.filter(({ text, isStem }) => text === best.text && !isStem).length;
  const stems = offers.filter(({ isStem }) => isStem).length;
  const others = votersOf(winner) - exact - stems;
  const parts = [
    exact && `given by ${records(exact)}`,
    stems && `the start of a branch's name in ${records(stems)}`,
    others > 0 && `written otherwise by ${others} more`,
  ];
  return parts.filter(Boolean).join(", and ");
}

function reasonFor(field: FusedField, winner: Candidate, runnerUp: Candidate | undefined, policy: Policy): string {
  const { best, offers } = winner;
  const strategy = policy.strategies[field];
  const given = support(winner);
  if (strategy === "union") return `all values are kept; this one is ${given}`;
  const standIn =
    field === "name" && NAME_TIERS[best.tier] !== "name" ? `${STAND_INS[best.tier]} stands in for a name; ` : "";
  const isAlike = offers.every(({ text, isStem }) => text === best.text && !isStem);
  const spelling = offers.some(({ text }) => text !== best.text) ? `; ${SPELLING_REASONS[strategy]}` : "";
  if (!runnerUp && !isAlike) return `${standIn}the only value: ${given}${spelling}`;
  if (!runnerUp)
    return standIn + (offers.length === 1 ? "the only value" : `all ${offers.length} records that have one agree`);
  const reasons = {
    tier: field === "name" ? "the other records have no name" : "the other addresses say less",
    source: `${best.node.source} is the most trusted source that has one`,
    votes: `${given}, and no other value by more than ${votersOf(runnerUp)}`,
    recency: `the most recently updated (${winner.updatedAt.slice(0, 10)})`,
    completeness: "the most complete value",
    position: "listed first in its record",
    spelling: "the best written of equally supported values",
    order: "the first in alphabetical order of equally supported values",
  };
  return standIn + reasons[decidingCriterion(strategy, winner, runnerUp)] + spelling;
}

const STAND_INS = ["the domain", "another name", "the legal name"];
const SPELLING_REASONS = {
  source_priority: "spelt as in the most trusted source",
  majority: "this is its best spelling",
  most_recent: "spelt as in the latest record",
  most_complete: "this is its fullest spelling",
};

function withOverride(entries: readonly Provenance[], override: Override, nodes: readonly Node[]): Provenance[] {
  const { field, value, decision, author } = override;
  const displaced = entries.filter((other) => other.field === field);
  const count = (text: string): number =>
    nodes.filter(({ values }) => values[field]?.split(LIST_SEPARATOR).includes(text)).length;
  const losers = displaced
    .flatMap((other) => [
      ...(other.record ? [{ value: other.value, record: other.record, count: count(other.value) || 1 }] : []),
      ...other.losers,
    ])
    .filter((loser) => loser.value !== value)
    .slice(0, MAX_LOSERS);
  const reason = `${value ? "set" : "cleared"} by ${author} in decision ${decision}`;
  return [
    ...entries.filter((other) => other.field !== field),
    { field, value, record: null, decision, reason, losers },
  ];
}
