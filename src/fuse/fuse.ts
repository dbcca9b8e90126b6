import { ADDRESS_FIELDS, type Field, LIST_SEPARATOR, type Values } from "../model/fields.ts";
import { packValues, unpackValues } from "../model/packing.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { type Candidate, elect } from "./election.ts";
import { LIST_FIELDS, offersOf } from "./offers.ts";
import { FUSED_FIELDS, type FusedField, type Policy } from "./policy.ts";

/** A value that a person set. */
export interface Override {
  readonly decision: number;
  readonly author: string;
  readonly field: Field;
  /** "" clears the field. */
  readonly value: string;
}

/** A union keeps the values that most records give, up to this many. */
export const MAX_UNITED_VALUES = 50;

export function candidatesFor(field: FusedField, nodes: readonly Node[], policy: Policy): Candidate[] {
  const offers = nodes.flatMap((node) => offersOf(field, node, policy.level));
  return offers.length ? elect(offers, policy.strategies[field], policy) : [];
}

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

/** The record whose coordinates a group takes. All records of a location are at one place, so any may lend them. */
export function coordinateSource(address: Node, nodes: readonly Node[], policy: Policy): Node {
  if (address.values.latitude || policy.level === "company") return address;
  return nodes.filter(({ values }) => values.latitude).sort(compareNodes)[0] ?? address;
}

/** The values of a company or location, before any override, as `packValues` gives them. */
export function fuse(nodes: readonly Node[], policy: Policy): string {
  // Most groups are one record with a name and no list of values: there is nothing to elect.
  const only = nodes.length === 1 ? nodes[0].packedValues : "";
  if (only.startsWith('["') && !only.includes(LIST_SEPARATOR)) return only;
  const values: Values = {};
  for (const field of FUSED_FIELDS) {
    const agreed = field === "address" ? undefined : agreedValue(field, nodes);
    if (agreed && agreed !== (field === "other_names" ? values.name : "")) values[field] = agreed;
    if (agreed !== undefined) continue;
    const winners = winnersOf(field, candidatesFor(field, nodes, policy), policy, values.name);
    if (!winners.length) continue;
    if (field !== "address") values[field] = winners.map(({ best }) => best.text).join(LIST_SEPARATOR);
    else copyAddress(winners[0].best.node.values, coordinateSource(winners[0].best.node, nodes, policy).values, values);
  }
  return packValues(values);
}

/** Later overrides of a field win over earlier ones. */
export function withOverrides(packed: string, overrides: readonly Override[]): string {
  if (!overrides.length) return packed;
  const values = unpackValues(packed);
  for (const { field, value } of overrides) values[field] = value || undefined;
  return packValues(values);
}

/** The one value that the records give, "" if they give none, or undefined if there is a choice to make. */
function agreedValue(field: Exclude<FusedField, "address">, nodes: readonly Node[]): string | undefined {
  let agreed = "";
  for (const { values } of nodes) {
    const value = values[field];
    if (value ? agreed !== "" && value !== agreed : field === "name") return undefined;
    agreed = value ?? agreed;
  }
  return LIST_FIELDS.has(field) && agreed.includes(LIST_SEPARATOR) ? undefined : agreed;
}

function copyAddress(address: Values, coordinates: Values, to: Values): void {
  for (const field of ADDRESS_FIELDS) {
    const value = (field === "latitude" || field === "longitude" ? coordinates : address)[field];
    if (value) to[field] = value;
  }
}
