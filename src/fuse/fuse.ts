import { ADDRESS_FIELDS, type Field, LIST_SEPARATOR, type Values } from "../model/fields.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { type Candidate, elect } from "./election.ts";
import { offersOf } from "./offers.ts";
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

/** The values of a company or location. Later overrides of a field win over earlier ones. */
export function fuse(nodes: readonly Node[], policy: Policy, overrides: readonly Override[] = []): Values {
  const values: Values = {};
  for (const field of FUSED_FIELDS) {
    if (nodes.length === 1 && copyPlainValue(field, nodes[0].values, values)) continue;
    const winners = winnersOf(field, candidatesFor(field, nodes, policy), policy, values.name);
    if (!winners.length) continue;
    if (field !== "address") values[field] = winners.map(({ best }) => best.text).join(LIST_SEPARATOR);
    else copyAddress(winners[0].best.node.values, coordinateSource(winners[0].best.node, nodes, policy).values, values);
  }
  for (const { field, value } of overrides) {
    if (value) values[field] = value;
    else delete values[field];
  }
  return values;
}

/** Most groups are one record, and most of its fields have one value: there is nothing to elect. */
function copyPlainValue(field: FusedField, from: Values, to: Values): boolean {
  if (field === "address") {
    copyAddress(from, from, to);
    return true;
  }
  const value = from[field];
  if (!value) return field !== "name";
  if (field === "other_names" || (field !== "name" && value.includes(LIST_SEPARATOR))) return false;
  to[field] = value;
  return true;
}

function copyAddress(address: Values, coordinates: Values, to: Values): void {
  for (const field of ADDRESS_FIELDS) {
    const value = (field === "latitude" || field === "longitude" ? coordinates : address)[field];
    if (value) to[field] = value;
  }
}
