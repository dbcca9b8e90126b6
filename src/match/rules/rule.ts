import type { Level } from "../../model/group.ts";
import type { Profile } from "../../model/record.ts";
import type { KeySink } from "../candidates/keys.ts";
import type { Pair } from "../pair.ts";
import type { Subject } from "../subject.ts";

/** A value that too many records share to compare them all, and that the record may be linked to instead. */
export interface SharedValue {
  readonly value: string;
  /** The sharing bucket of the businesses that use it. */
  readonly sharing: number;
  /** The record is named after the value, as a store is after its chain's domain. */
  readonly isOwn: boolean;
}

/** A kind of evidence, as a user knows it. What it is worth is for the model to say, from the rule's features. */
export interface Rule {
  readonly name: string;
  /** Each finding that the rule can report, in plain words. A finding's name starts with the rule's. */
  readonly findings: Readonly<Record<string, string>>;
  /** The keys under which the record is counted and meets its candidates. */
  keys?(profile: Profile, sink: KeySink, business: number): void;
  /** The keys whose grades the rule reads for the record, though the record does not hold them. */
  asks?(profile: Profile): readonly number[];
  /** What it sees in a pair, if the records give it anything to compare. */
  find(pair: Pair): string | undefined;
  /** The level at which the records agree in the rule's own terms. That settles the edge if the user made it decisive. */
  agrees?(pair: Pair): Level | undefined;
  /** The records fall short of what the user asks for them to agree, so the rule may not speak for them. */
  denies?(pair: Pair): boolean;
  /** The record's values that are past the limit of their keys. Each must have a key for which `mayMakeHub` holds. */
  crowdedValues?(subject: Subject): readonly SharedValue[];
}
