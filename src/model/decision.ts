import type { Level } from "./group.ts";

export type DecisionKind = "merge" | "split" | "confirm" | "reject" | "set" | "parent" | "ignore" | "alias";

/** The fields whose values point at a business, and so can wrongly hold records together. */
export const SHARED_FIELDS = ["phone", "website", "email", "social", "registration_number", "address"] as const;
export type SharedField = (typeof SHARED_FIELDS)[number];

/** Two names that mean the same. As a decision, the first is its `value`, and the other the name `along` with it. */
export type Alias = readonly [string, string];

/** What the decisions in force say of values, whichever records have them. */
export interface ValueDecisions {
  readonly ignored: readonly FieldValue[];
  readonly aliases: readonly Alias[];
}

export interface FieldValue {
  readonly field: SharedField;
  readonly value: string;
}

/**
 * Side 0 of a split holds the records that were taken out, and side 1 those that stayed. Side 2 holds the rest of
 * their companies, where a decision about locations of two companies makes those one.
 */
export type Side = 0 | 1 | 2;

/** What a decision demands of the records on its two sides. */
export interface Demand {
  /** Both sides are one group at this level. One location is also one company. */
  readonly together: Level | null;
  /** The sides are different groups at this level. Different companies are also different locations. */
  readonly apart: Level | null;
}

/** A record's part in a decision that is in force. */
export interface Role extends Demand {
  /** A later decision has a larger id, and wins where two contradict each other. */
  readonly decision: number;
  readonly kind: DecisionKind;
  readonly side: Side;
}

/** The record stayed where others were taken out, and the decision binds it to nothing. */
export function onlyStays({ side, together }: Role): boolean {
  return side === 1 && !together;
}

function joinsAt({ together }: Demand, level: Level): boolean {
  return together === "location" || together === level;
}

/** Whether the record must be with every other record of the decision for which this is true. */
export function isBoundAt(role: Role, level: Level): boolean {
  if (joinsAt(role, level)) return level === "company" || role.side < 2;
  return role.kind === "split" && role.side === 0 && (role.apart === "location" || role.apart === level);
}

/** The last side of a decision whose records it binds to a company, or whose neighbourhoods it can change. */
export function lastBoundSide({ together }: Demand): Side {
  return together ? 2 : 0;
}

/** What a decision about families demands of the companies on its two sides. */
export function familyDemandOf(kind: DecisionKind): "together" | "apart" | "parent" {
  return kind === "parent" ? kind : kind === "split" || kind === "reject" ? "apart" : "together";
}

export function isOfValues(kind: DecisionKind): boolean {
  return kind === "ignore" || kind === "alias";
}
