import { AT, emptyFieldList, type Field, type FieldList, LIST_SEPARATOR, type Values } from "../model/fields.ts";
import { packFields, packValues, unpackValues } from "../model/packing.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { Ballot } from "./ballot.ts";
import type { Candidate } from "./election.ts";
import type { Places } from "./main-location.ts";
import { ADDRESS_AT, LIST_FIELDS } from "./offers.ts";
import { FUSED_FIELDS, type FusedField, type Policy } from "./policy.ts";

/** A value that a person set. */
export interface Override {
  readonly decision: number;
  readonly author: string;
  readonly field: Field;
  /** "" clears the field. */
  readonly value: string;
  /** For an address that was picked from a location: that one's town, postcode, phone and so on. */
  readonly along?: Values | null;
}

/** A union keeps the values that most records give, up to this many. */
const MAX_UNITED_VALUES = 50;

/** The candidates whose values the field takes. A name is not also one of the other names. */
export function winnersOf(
  field: FusedField,
  candidates: readonly Candidate[],
  policy: Policy,
  name?: string,
): Candidate[] {
  const eligible = field === "other_names" ? candidates.filter(({ best }) => best.text !== name) : candidates;
  return eligible.slice(0, policy.strategies[field] === "union" ? MAX_UNITED_VALUES : 1);
}

/** The record whose coordinates a group takes. `nodes` are of one location, so any may lend them. */
export function coordinateSource(address: Node, nodes: readonly Node[]): Node {
  if (address.fields[AT.latitude]) return address;
  return nodes.filter(({ fields }) => fields[AT.latitude]).sort(compareNodes)[0] ?? address;
}

const FUSED_AT = FUSED_FIELDS.map((field) => AT[field]);

/** The values of a company or location, before any override, as `packValues` gives them. Only a company needs `placeOf`. */
export function fuse(nodes: readonly Node[], policy: Policy, placeOf?: Places): string {
  // Most groups are one record with a name and no list of values: there is nothing to elect.
  const only = nodes.length === 1 ? nodes[0].packedValues : "";
  if (only.startsWith('["') && !only.includes(LIST_SEPARATOR)) return only;
  const ballot = new Ballot(nodes, policy, placeOf);
  const fused = emptyFieldList();
  for (let index = 0; index < FUSED_FIELDS.length; index++) {
    const field = FUSED_FIELDS[index];
    if (field === "address") fuseAddress(ballot, fused);
    else fused[FUSED_AT[index]] = fuseField(field, FUSED_AT[index], ballot, fused[AT.name]);
  }
  return packFields(fused);
}

function fuseField(field: FusedField, at: number, ballot: Ballot, name: string): string {
  const agreed = agreedValue(at, ballot.votersFor(field));
  if (agreed === "" || (agreed && !(agreed.includes(LIST_SEPARATOR) && LIST_FIELDS.has(field))))
    return field === "other_names" && agreed === name ? "" : agreed;
  const winners = winnersOf(field, ballot.candidatesFor(field), ballot.policy, name);
  let value = "";
  for (let index = 0; index < winners.length; index++)
    value += (index ? LIST_SEPARATOR : "") + winners[index].best.text;
  return value;
}

function fuseAddress(ballot: Ballot, fused: FieldList): void {
  const placed = ballot.votersFor("address").filter(({ fields }) => ADDRESS_AT.some((at) => fields[at]));
  if (!placed.length) return;
  const isAgreed = placed.every(({ fields }) => ADDRESS_AT.every((at) => fields[at] === placed[0].fields[at]));
  const winner = isAgreed ? placed[0] : ballot.candidatesFor("address")[0].best.node;
  const located = coordinateSource(winner, placed);
  ADDRESS_AT.forEach((at) => {
    fused[at] = (at === AT.latitude || at === AT.longitude ? located : winner).fields[at];
  });
}

/** One override for each value that they set, in the order that they apply. A phone that a person set stays. */
export function spreadOverrides(overrides: readonly Override[]): Override[] {
  const hasPhone = overrides.some(({ field }) => field === "phone");
  return overrides.flatMap((override) => [
    override,
    ...Object.entries(override.along ?? {}).flatMap(([field, value]) =>
      field === "phone" && hasPhone ? [] : { ...override, field: field as Field, value },
    ),
  ]);
}

/** Later overrides of a field win over earlier ones. */
export function withOverrides(packed: string, overrides: readonly Override[]): string {
  if (!overrides.length) return packed;
  const values = unpackValues(packed);
  for (const { field, value } of spreadOverrides(overrides)) values[field] = value || undefined;
  return packValues(values);
}

/** The one value that the records give, "" if they give none, or undefined if there is a choice to make. */
function agreedValue(at: number, nodes: readonly Node[]): string | undefined {
  let agreed = "";
  for (let index = 0; index < nodes.length; index++) {
    const value = nodes[index].fields[at];
    if (value ? agreed !== "" && value !== agreed : at === AT.name) return undefined;
    agreed ||= value;
  }
  return agreed;
}
