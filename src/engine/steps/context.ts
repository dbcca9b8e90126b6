import type { Policy } from "../../fuse/policy.ts";
import type { NodeSource } from "../../match/candidates/finder.ts";
import type { Matcher } from "../../match/matcher.ts";
import type { Model } from "../../match/model/model.ts";
import type { Config } from "../../model/config.ts";
import type { Role } from "../../model/decision.ts";
import type { Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import type { ValueRules } from "../../normalize/value-rules.ts";

/** All that the steps may know beyond their own partition. Each takes only the part that it needs. */
export interface StepContext extends NodeSource {
  readonly config: Config;
  readonly model: Model;
  readonly valueRules: ValueRules;
  readonly policies: Readonly<Record<Level, Policy>>;
  /** It asks a `KeyLookup` for the keys. */
  readonly matcher: Matcher;
  /** The records whose edges the run is finding, in this partition or another. */
  readonly rescored: { has(id: number): boolean };
  /** Records that exist, in the same order. */
  nodes(ids: readonly number[]): Node[];
  /** The record's part in each decision in force, the earliest first. */
  rolesOf(node: Node): readonly Role[];
}
