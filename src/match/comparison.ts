import { CERTAIN, type Evidence } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import { compareNodes, type Profile } from "../model/record.ts";
import { isListing } from "./names/business.ts";
import type { Corrections } from "./corrector.ts";
import type { Finding, Found, WeightedFinding } from "./finding.ts";
import type { Weight } from "./model/fit.ts";
import type { Model } from "./model/model.ts";
import { compareNames } from "./names/compare.ts";
import { nameTwoEntities } from "./name-conflicts.ts";
import { compareTowns, isElsewhere, metresBetween } from "./place.ts";
import { areRegisteredApart, shareCompanyNumber } from "./registrations.ts";
import type { Pair, Report } from "./rules/rule.ts";
import type { Subject } from "./subject.ts";

/** Stands in the evidence for the step that keeps a location within its company. */
export const LEVELS_RULE = "levels";

/** Scores are kept to two decimals, so that a stored score decides as a fresh one does. */
const round = (logOdds: number): number => Math.round(logOdds * 100) / 100;

/** "Acme Ltd" has the same name as "Acme", and is a sister of "Acme Properties Ltd", of which "Acme" is shortened. */
export type Naming = "same" | "sisters" | "shortened";

/** What the rules found about two records, added up and corrected by the trees. */
export class Comparison implements Report {
  /** Log-odds that the records are one company, and one location. They start as NaN, so that V8 stores them as floats. */
  company = Number.NaN;
  location = Number.NaN;
  /** The rule that found the records to contradict each other, or "". */
  contradictingRule = "";
  /** The decisive rule that settled the edge, or "". */
  decisiveRule = "";
  readonly pair: Pair;
  private readonly corrections: Corrections | undefined;
  private contradiction: Level | null = null;
  private settled: Level | null = null;
  private last: Found | undefined = undefined;
  private current = 0;
  /** What it took to make the company's score no less than the location's. */
  private raised = 0;
  private lowered = 0;

  constructor(
    private readonly model: Model,
    first: Subject,
    second: Subject,
    /** Scores that cannot reach these at either level may be left uncorrected. */
    wanted?: Weight,
  ) {
    this.company = model.prior.company;
    this.location = model.prior.location;
    // Word alignment is greedy, so a fixed order keeps the score independent of which record came first.
    const pair = compareNodes(first.node, second.node) <= 0 ? pairOf(first, second) : pairOf(second, first);
    for (; this.current < model.rules.length; this.current++) model.rules[this.current].rule.compare(pair, this);
    this.pair = pair;
    const { mostLift } = model.corrector;
    const isShort = wanted && this.company + mostLift < wanted.company && this.location + mostLift < wanted.location;
    this.corrections = isShort && !this.settled ? undefined : model.corrector.correct(this.last, pair);
    const location = round(this.location + (this.corrections?.location ?? 0));
    const company = round(this.company + (this.corrections?.company ?? 0));
    if (this.settled || model.onlyDecisive) {
      this.location = this.settled === "location" ? CERTAIN : location;
      this.company = this.settled ? CERTAIN : -CERTAIN;
      return;
    }
    // One location is one company. Listings say more about places, and other records about companies.
    const byPlace = isListing(first.profile) || isListing(second.profile);
    this.location = byPlace ? location : Math.min(location, company);
    this.company = Math.max(company, this.location);
    this.raised = this.company - company;
    this.lowered = this.location - location;
  }

  find(name: string, amount = 1): void {
    if (!amount) return;
    const finding = this.model.weights.get(name) as WeightedFinding;
    this.company += finding.company * amount;
    this.location += finding.location * amount;
    this.last = { finding, amount, previous: this.last };
  }

  agree(level: Level): void {
    const { isDecisive, rule } = this.model.rules[this.current];
    if (!isDecisive || this.settled === "location") return;
    this.settled = level;
    this.decisiveRule = rule.name;
  }

  contradict(level: Level): void {
    if (this.contradiction === "company") return;
    this.contradiction = level;
    this.contradictingRule = this.model.rules[this.current].rule.name;
  }

  contradictsAt(level: Level): boolean {
    return this.contradiction === "company" || this.contradiction === level;
  }

  get naming(): Naming | undefined {
    const { a, b, names, areTwoEntities, sharesNumber } = this.pair;
    if (!names?.areRelated || sharesNumber) return undefined;
    // A record that gives several names may go by any of them.
    if (a.profile.names.length > 1 || b.profile.names.length > 1) return undefined;
    if (areTwoEntities) return "sisters";
    if (names.haveOneHead) return "same";
    return !names.areEntities && !names.less.ownWords ? "shortened" : undefined;
  }

  findings(): Finding[] {
    return this.inOrder().map(({ finding: { rule, name }, amount }) => ({ rule, name, amount }));
  }

  /** What the trees added to the sum of the findings. */
  correctionAt(level: Level): number {
    return this.corrections?.[level] ?? 0;
  }

  /** One entry for each rule that found something, with its share of the correction. */
  evidence(): Evidence[] {
    const found = this.inOrder();
    const entries: Evidence[] = [];
    for (let at = 0; at < found.length; ) {
      const { rule, name, slot } = found[at].finding;
      let company = this.corrections?.shareOf(slot, "company") ?? 0;
      let location = this.corrections?.shareOf(slot, "location") ?? 0;
      for (; at < found.length && found[at].finding.rule === rule; at++) {
        company += found[at].finding.company * found[at].amount;
        location += found[at].finding.location * found[at].amount;
      }
      entries.push({ rule, finding: name, company: round(company), location: round(location) });
    }
    if (this.raised || this.lowered)
      entries.push({
        rule: LEVELS_RULE,
        finding: `${LEVELS_RULE}.nested`,
        company: round(this.raised),
        location: round(this.lowered),
      });
    return entries;
  }

  private inOrder(): Found[] {
    const all: Found[] = [];
    for (let found = this.last; found; found = found.previous) all.push(found);
    return all.reverse();
  }
}

function pairOf(a: Subject, b: Subject): Pair {
  const metres = metresBetween(a.profile, b.profile);
  const names = compareNames(a, b);
  const town = compareTowns(a.profile, b.profile, metres);
  const sharesNumber = shareCompanyNumber(a, b, names, town);
  return {
    a,
    b,
    metres,
    names,
    town,
    sharesLine: sharePhone(a.profile, b.profile) && !(names?.less.name.isRepeated || names?.more.name.isRepeated),
    sharesNumber,
    areStrangers: !sharesNumber && names?.areRelated === false && isElsewhere(a.profile, b.profile, metres),
    areTwoEntities:
      !sharesNumber && ((names !== undefined && nameTwoEntities(names)) || areRegisteredApart(a.profile, b.profile)),
  };
}

function sharePhone({ phones: inA }: Profile, { phones: inB }: Profile): boolean {
  for (let i = 0; i < inA.length; i++) for (let j = 0; j < inB.length; j++) if (inA[i].key === inB[j].key) return true;
  return false;
}
