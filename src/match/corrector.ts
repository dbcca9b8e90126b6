// Runs the trees on a pair, and shares their correction out among the rules.
import { once } from "../base/collections.ts";
import { LEVELS, type Level } from "../model/group.ts";
import type { Found } from "./finding.ts";
import { VETO, type Weight } from "./model/fit.ts";
import { NAME_MEASURES } from "./name-measures.ts";
import type { Pair } from "./rules/rule.ts";
import { Forest, type Tree } from "./model/forest.ts";

/** The rules that the trees hear. The name rule gives its measures, and each other the sum of its findings at each level. */
export const HEARD_RULES = ["name", "name_domain", "domain", "phone", "address", "distance", "locality", "category"];
/** The slot of any other rule. */
const UNHEARD = HEARD_RULES.length;

export const TREE_INPUTS: readonly { readonly name: string; readonly direction: number; readonly slot: number }[] = [
  ...NAME_MEASURES.map(({ name, direction }) => ({ name, direction, slot: 0 })),
  ...HEARD_RULES.slice(1).flatMap((rule, at) =>
    LEVELS.map((level) => ({ name: `${rule} ${level}`, direction: 1, slot: at + 1 })),
  ),
];

/** A sum outside this range needs no correction, and nor does one with a veto in it. */
const DOUBTFUL = { from: -6, to: 9 };

/** The trees may speak against a match freely, but little for one: what lifts a pair in one list is a wrong merge in the next. */
export const MAX_LIFT = 1.5;

export function isDoubtful(sum: number): boolean {
  return sum > DOUBTFUL.from && sum < DOUBTFUL.to;
}

export class Corrections implements Weight {
  readonly company: number;
  readonly location: number;

  constructor(private readonly shares: Record<Level, number[] | undefined>) {
    this.company = sumOf(shares.company);
    this.location = sumOf(shares.location);
  }

  shareOf(slot: number, level: Level): number {
    return this.shares[level]?.[slot] ?? 0;
  }
}

function sumOf(shares: readonly number[] | undefined): number {
  let sum = 0;
  for (let at = 0; shares && at < shares.length; at++) sum += shares[at];
  return sum;
}

const inputs = new Float64Array(TREE_INPUTS.length);
const credits = new Float64Array(UNHEARD);

export function slotOf(rule: string): number {
  return HEARD_RULES.includes(rule) ? HEARD_RULES.indexOf(rule) : UNHEARD;
}

/** Adds a finding to the two inputs of its rule. */
export function addToInputs(sums: Float64Array, slot: number, weight: Weight, amount: number): void {
  if (slot === 0 || slot === UNHEARD) return;
  const at = NAME_MEASURES.length + 2 * (slot - 1);
  sums[at] += weight.company * amount;
  sums[at + 1] += weight.location * amount;
}

/**
 * It sees the findings at their fitted weights, whatever the user has made of those, so a weight that is changed moves
 * a score by just that much.
 */
export class Corrector {
  /** No correction, once it is rounded, is above this. */
  readonly mostLift: number;
  private readonly forests: Record<Level, () => Forest>;

  /** `scales` holds what the user multiplies each heard rule by. */
  constructor(
    trees: Readonly<Record<Level, readonly Tree[]>>,
    private readonly prior: Weight,
    private readonly scales: readonly number[],
  ) {
    this.mostLift = scales.every((scale) => scale === 1) ? MAX_LIFT + 0.01 : Number.POSITIVE_INFINITY;
    const slots = TREE_INPUTS.map(({ slot }) => slot);
    this.forests = {
      company: once(() => new Forest(trees.company, slots)),
      location: once(() => new Forest(trees.location, slots)),
    };
  }

  correct(last: Found | undefined, pair: Pair): Corrections | undefined {
    const { names } = pair;
    if (!names) return undefined;
    let { company, location } = this.prior;
    let vetoed = 0;
    let speaking = 0;
    for (let found = last; found; found = found.previous) {
      const { fitted, slot } = found.finding;
      company += fitted.company * found.amount;
      location += fitted.location * found.amount;
      speaking |= 1 << slot;
      vetoed |= (fitted.company <= VETO ? 1 : 0) | (fitted.location <= VETO ? 2 : 0);
    }
    const ofCompany = !(vetoed & 1) && isDoubtful(company);
    const ofLocation = !(vetoed & 2) && isDoubtful(location);
    if (!(speaking & 1) || (!ofCompany && !ofLocation)) return undefined;
    for (let at = 0; at < NAME_MEASURES.length; at++) inputs[at] = NAME_MEASURES[at].of(names, pair);
    readFindings(last);
    return new Corrections({
      company: ofCompany ? this.sharesAt("company", speaking) : undefined,
      location: ofLocation ? this.sharesAt("location", speaking) : undefined,
    });
  }

  /** What comes of a rule's silence is put down to the name rule, so that every share has a finding to stand beside. */
  private sharesAt(level: Level, speaking: number): number[] {
    this.forests[level]().credit(inputs, credits);
    let lift = credits[0];
    for (let slot = 1; slot < credits.length; slot++) {
      lift += credits[slot];
      if (speaking & (1 << slot)) continue;
      credits[0] += credits[slot];
      credits[slot] = 0;
    }
    const damping = lift > MAX_LIFT ? MAX_LIFT / lift : 1;
    return this.scales.map((scale, slot) => scale * damping * credits[slot]);
  }
}

function readFindings(last: Found | undefined): void {
  inputs.fill(0, NAME_MEASURES.length);
  for (let found = last; found; found = found.previous)
    addToInputs(inputs, found.finding.slot, found.finding.fitted, found.amount);
}
