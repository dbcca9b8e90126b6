import type { Level } from "../../model/group.ts";
import type { Profile } from "../../model/record.ts";
import type { KeySink } from "../candidates/keys.ts";
import type { NameComparison } from "../names/compare.ts";
import type { Agreement } from "../place.ts";
import type { Subject } from "../subject.ts";

/** Two records under comparison, with what several rules need to know of them. */
export interface Pair {
  readonly a: Subject;
  readonly b: Subject;
  readonly names: NameComparison | undefined;
  /** NaN unless both have coordinates. */
  readonly metres: number;
  readonly town: Agreement;
  /** They share a phone, and it is not a chain's call centre. It excuses a wrong or outdated address. */
  readonly sharesLine: boolean;
  /** They share a registration number that only one company can have. */
  readonly sharesNumber: boolean;
  /** Their names are those of two legal entities, so contacts that they share may be an agent's or a parent's. */
  readonly areTwoEntities: boolean;
  /** Their names have nothing in common, and nor have their addresses. What they share may be a manager's. */
  readonly areStrangers: boolean;
}

/** Where a rule reports. The model gives each finding a weight. */
export interface Report {
  /** The first finding of a rule is its main one. `amount` scales the weight of a finding that has degrees. */
  find(finding: string, amount?: number): void;
  /** The records agree in the rule's own terms. That settles the edge if the user made the rule decisive. */
  agree(level: Level): void;
  /** The records cannot be one at this level, so no chain of edges through others should make them so. */
  contradict(level: Level): void;
}

/** A value that too many records share to compare them all, and that the record may be linked to instead. */
export interface SharedValue {
  readonly value: string;
  /** The sharing bucket of the businesses that use it. */
  readonly sharing: number;
  /** The record is named after the value, as a store is after its chain's domain. */
  readonly isOwn: boolean;
}

export interface Rule {
  readonly name: string;
  /** Each finding that the rule can report, in plain words. A finding's name starts with the rule's. */
  readonly findings: Readonly<Record<string, string>>;
  /** The keys under which the record is counted and meets its candidates. */
  keys?(profile: Profile, sink: KeySink, business: number): void;
  /** The keys whose grades the rule reads for the record, though the record does not hold them. */
  asks?(profile: Profile): readonly number[];
  compare(pair: Pair, report: Report): void;
  /** The record's values that are past the limit of their keys. Each must have a key for which `mayMakeHub` holds. */
  crowdedValues?(subject: Subject): readonly SharedValue[];
}
