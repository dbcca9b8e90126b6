// What a rule reports of a pair, such as "phone.same.1".
import type { Weight } from "./model/fit.ts";

export interface WeightedFinding extends Weight {
  readonly rule: string;
  readonly name: string;
  /** Its weight before the user changed or scaled it, and its rule's place among those that the trees hear. */
  readonly fitted: Weight;
  readonly slot: number;
}

export interface Finding {
  readonly rule: string;
  readonly name: string;
  readonly amount: number;
}

/** A finding, and the one that was made before it. */
export interface Found {
  readonly finding: WeightedFinding;
  readonly amount: number;
  readonly previous: Found | undefined;
}
