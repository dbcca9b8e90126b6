import { CERTAIN, type Evidence } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import { compareNodes } from "../model/record.ts";
import type { Model, Weight } from "./model.ts";
import { compareNames } from "./name-comparison.ts";
import { compareTowns, metresBetween } from "./place.ts";
import type { Report } from "./rule.ts";
import type { Subject } from "./subject.ts";

export interface Finding {
  readonly rule: string;
  readonly name: string;
  readonly amount: number;
}

/** Scores are kept to two decimals, so that a stored score decides as a fresh one does. */
const round = (logOdds: number): number => Math.round(logOdds * 100) / 100;

/** What the rules found about two records, added up. */
export class Comparison implements Report {
  /** Log-odds that the records are one company, and one location. */
  company: number;
  location: number;
  /** The rule that found the records to contradict each other, or "". */
  contradictingRule = "";
  /** The decisive rule that settled the edge, or "". */
  decisiveRule = "";
  private contradiction: Level | null = null;
  private settled: Level | null = null;
  private readonly names: string[] = [];
  private readonly amounts: number[] = [];
  private current = 0;

  constructor(
    private readonly model: Model,
    first: Subject,
    second: Subject,
  ) {
    this.company = model.prior.company;
    this.location = model.prior.location;
    // Word alignment is greedy, so a fixed order keeps the score independent of which record came first.
    const [a, b] = compareNodes(first.node, second.node) <= 0 ? [first, second] : [second, first];
    const metres = metresBetween(a.profile, b.profile);
    const names = compareNames(a, b);
    const isChain = names !== undefined && (names.a.name.isRepeated || names.b.name.isRepeated);
    const sharesLine =
      !isChain && a.profile.phones.some(({ key }) => b.profile.phones.some((phone) => phone.key === key));
    const pair = { a, b, metres, names, sharesLine, town: compareTowns(a.profile, b.profile, metres) };
    for (; this.current < model.rules.length; this.current++) model.rules[this.current].rule.compare(pair, this);
    this.location = this.settled === "location" ? CERTAIN : round(this.location);
    if (this.settled) this.company = CERTAIN;
    else this.company = model.onlyDecisive ? -CERTAIN : Math.max(round(this.company), this.location);
  }

  find(finding: string, amount = 1): void {
    if (!amount) return;
    const weight = this.model.weights.get(finding) as Weight;
    this.company += weight.company * amount;
    this.location += weight.location * amount;
    this.names.push(finding);
    this.amounts.push(amount);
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

  findings(): Finding[] {
    return this.names.map((name, i) => ({ rule: name.slice(0, name.indexOf(".")), name, amount: this.amounts[i] }));
  }

  /** One entry for each rule that found something. */
  evidence(): Evidence[] {
    const entries: { rule: string; finding: string; company: number; location: number }[] = [];
    for (const { rule, name, amount } of this.findings()) {
      if (entries.at(-1)?.rule !== rule) entries.push({ rule, finding: name, company: 0, location: 0 });
      const entry = entries[entries.length - 1];
      const weight = this.model.weights.get(name) as Weight;
      entry.company += weight.company * amount;
      entry.location += weight.location * amount;
    }
    for (const entry of entries)
      Object.assign(entry, { company: round(entry.company), location: round(entry.location) });
    return entries;
  }
}
