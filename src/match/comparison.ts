import { CERTAIN, type Evidence } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import { type Ban, UNIQUE_ROWS } from "./admit.ts";
import { INPUTS, readFeatures } from "./features/records.ts";
import { type ActiveRule, type Model, priorOf } from "./model/model.ts";
import type { Pair } from "./pair.ts";
import { hasPlace } from "./place.ts";

/** Stands in the evidence for the step that keeps a location within its company. */
export const LEVELS_RULE = "levels";

/** Evidence, with what the rule found in plain words. */
export interface WordedEvidence extends Evidence {
  readonly text: string;
}

/** A feature is put into words if it weighs this much, in log-odds, and is among the heaviest of its rule. */
const TELLING = { weight: 0.75, features: 2 };
/** The most that a rule weighs where a setting says that it does not agree: about as much as different names do. */
const DENIED = -3;
/** Records this far apart are at two places, whatever else they share. */
const APART_METRES = 300;
/** One location is one company. The trees of locations overrule those of companies only by as much as they pass this. */
const LEAD = 1;

/** Scores are kept to two decimals, so that a stored score decides as a fresh one does. */
const round = (logOdds: number): number => Math.round(logOdds * 100) / 100;

/** A thread looks at one pair at a time. */
const inputs = new Int32Array(INPUTS.length);
const shares = { company: new Float64Array(INPUTS.length), location: new Float64Array(INPUTS.length) };
let lastScored: Pair | undefined;

/** What the model makes of two records. */
export class Comparison {
  /** Log-odds that the records are one company, and one location. They start as NaN, so that V8 stores them as floats. */
  company = Number.NaN;
  location = Number.NaN;
  /** What forbids the records to be one, if anything does. */
  readonly ban: Ban | undefined;
  /** The decisive rule that settled the edge, or "". */
  decisiveRule = "";
  private readonly arePlaced: boolean;
  /** What it took to keep the location's score at or below the company's. */
  private raised = 0;
  private lowered = 0;

  constructor(
    private readonly model: Model,
    readonly pair: Pair,
  ) {
    this.ban = banOn(pair, model);
    this.arePlaced = hasPlace(pair.x) && hasPlace(pair.y);
    const byTrees = this.askTrees();
    const own = model.isPlain && !this.ban ? byTrees : this.sumOfEvidence();
    const [ofCompany, ofLocation] = [round(own.company), round(own.location)];
    this.company = Math.max(ofCompany, round(ofLocation - LEAD));
    this.location = Math.min(ofLocation, this.company);
    this.raised = this.company - ofCompany;
    this.lowered = this.location - ofLocation;
    if (model.comparesAll || model.onlyDecisive) this.settle();
  }

  get areNamedAlike(): boolean {
    return this.pair.names?.areRelated === true;
  }

  get areLegalNames(): boolean {
    const { names } = this.pair;
    return names?.less.name.isEntity === true && names.more.name.isEntity;
  }

  get sharedContacts(): number {
    return this.pair.sharedContacts;
  }

  /** The rule by which the records differ in a value that both give, or "". Only a low score makes that a conflict. */
  differenceAt(level: Level): string {
    const { ban, pair } = this;
    const { names, domain, metres, street, house, town } = pair;
    if (ban && (ban.level === "company" || level === "location")) return ban.rule;
    if (pair.sharesNumber && level === "company") return "";
    if (names?.areRelated && names.more.ownWords) return "name";
    if (domain.differs && !pair.x.sites[0].fromEmail && !pair.y.sites[0].fromEmail) return "domain";
    if (level === "company") return "";
    if (metres >= 0) return metres > APART_METRES ? "distance" : "";
    if (house === "different" || (street === "different" && house !== "unknown")) return "address";
    return town === "different" ? "locality" : "";
  }

  /** One entry for each rule that found something. With the prior they add up to the scores. */
  evidence(): Evidence[] {
    const entries = this.weighRules().map(({ rule, finding, company, location }) => ({
      rule,
      finding,
      company: round(company),
      location: round(location),
    }));
    // The trees of companies stand in for those of locations, whose prior is another.
    const prior = priorOf(this.model);
    const location = round(this.lowered + (this.arePlaced ? 0 : prior.company - prior.location));
    const finding = `${LEVELS_RULE}.${this.arePlaced ? "nested" : "placeless"}`;
    if (this.raised || location) entries.push({ rule: LEVELS_RULE, finding, company: round(this.raised), location });
    return entries;
  }

  evidenceInWords(): WordedEvidence[] {
    const levels = this.arePlaced
      ? "one location is one company"
      : "a record that names no place is where its company is";
    return this.evidence().map((evidence) => {
      const active = this.model.rules.find(({ rule }) => rule.name === evidence.rule);
      return { ...evidence, text: active ? describe(active, evidence.finding, this.ban) : levels };
    });
  }

  /** Where a record says nowhere, it is at the other's place as surely as it is of its company. */
  private askTrees(): Record<Level, number> {
    lastScored = this.pair;
    readFeatures(this.pair, inputs);
    const { silenced, forests } = this.model;
    for (let at = 0; at < silenced.length; at++) inputs[silenced[at]] = 0;
    const company = forests.company().score(inputs);
    return { company, location: this.arePlaced ? forests.location().score(inputs) : company };
  }

  /** It leaves each feature's share in `shares`. */
  private weighRules(): Evidence[] {
    const { model, pair, ban } = this;
    if (lastScored !== pair) this.askTrees();
    model.forests.company().explain(shares.company);
    if (this.arePlaced) model.forests.location().explain(shares.location);
    else shares.location.set(shares.company);
    const entries: Evidence[] = [];
    for (const { rule, scale, first, end } of model.rules) {
      const finding = ban?.rule === rule.name ? ban.finding : rule.find(pair);
      if (!finding) continue;
      let { company = 0, location = 0 } = model.shifts.get(finding) ?? {};
      if (!this.arePlaced && ban?.level !== "location") location = company;
      for (let at = first; at < end; at++) {
        company += shares.company[at];
        location += shares.location[at];
      }
      const most = rule.denies?.(pair) ? DENIED : Number.POSITIVE_INFINITY;
      entries.push({
        rule: rule.name,
        finding,
        company: Math.min(company * scale, most),
        location: Math.min(location * scale, most),
      });
    }
    return entries;
  }

  private sumOfEvidence(): Record<Level, number> {
    const prior = priorOf(this.model);
    const sum = { company: prior.company, location: this.arePlaced ? prior.location : prior.company };
    for (const { company, location } of this.weighRules()) {
      sum.company += company;
      sum.location += location;
    }
    return sum;
  }

  private settle(): void {
    let settled: Level | undefined;
    for (const { rule, isDecisive } of this.ban === UNIQUE_ROWS ? [] : this.model.rules) {
      const level = isDecisive && settled !== "location" ? rule.agrees?.(this.pair) : undefined;
      if (!level) continue;
      settled = level;
      this.decisiveRule = rule.name;
    }
    if (!settled && !this.model.onlyDecisive) return;
    this.company = settled ? CERTAIN : -CERTAIN;
    if (settled === "location" || !this.arePlaced) this.location = this.company;
    this.raised = this.lowered = 0;
  }
}

function banOn(pair: Pair, { bans, uniqueSources }: Model): Ban | undefined {
  for (let at = 0; at < bans.length; at++) if (bans[at].applies(pair, uniqueSources)) return bans[at];
  return undefined;
}

/** The finding, and those of the rule's features in `shares` that weigh most. */
function describe({ rule, first, end }: ActiveRule, finding: string, ban: Ban | undefined): string {
  if (ban?.finding === finding) return rule.findings[finding];
  const weightAt = (at: number): number => Math.max(Math.abs(shares.company[at]), Math.abs(shares.location[at]));
  const telling = Array.from({ length: end - first }, (_, at) => first + at)
    .filter((at) => INPUTS[at].says && weightAt(at) >= TELLING.weight)
    .sort((x, y) => weightAt(y) - weightAt(x))
    .slice(0, TELLING.features);
  return [...new Set([rule.findings[finding], ...telling.map((at) => INPUTS[at].says)])].join(", ");
}
