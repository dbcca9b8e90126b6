import type { KeyTable } from "../../base/key-tables.ts";
import type { MatchConfig } from "../../model/config.ts";
import { type Thresholds, toLogOdds } from "../../model/edge.ts";
import { Corrector, HEARD_RULES, slotOf } from "../corrector.ts";
import type { WeightedFinding } from "../finding.ts";
import { DEFAULT_FIT, type Fit, type Weight } from "./fit.ts";
import type { Rule } from "../rules/rule.ts";
import { addressRule } from "../rules/address.ts";
import { categoryRule } from "../rules/category.ts";
import { distanceRule } from "../rules/distance.ts";
import { domainRule } from "../rules/domain.ts";
import { emailRule } from "../rules/email.ts";
import { localityRule } from "../rules/locality.ts";
import { nameRule } from "../rules/name.ts";
import { nameDomainRule } from "../rules/name-domain.ts";
import { namePlaceRule } from "../rules/name-place.ts";
import { parentRule } from "../rules/parent.ts";
import { phoneRule } from "../rules/phone.ts";
import { registrationNumberRule } from "../rules/registration-number.ts";
import { SEMANTIC_FINDING, semanticRule } from "../rules/semantic.ts";
import { socialRule } from "../rules/social.ts";
import { userKeyRule } from "../rules/user-key.ts";
import { commonWordTable } from "../names/vocabulary.ts";

export interface ActiveRule {
  readonly rule: Rule;
  readonly isDecisive: boolean;
}

/** The rules that are switched on, with their weights and thresholds. */
export interface Model extends Thresholds {
  readonly rules: readonly ActiveRule[];
  readonly weights: ReadonlyMap<string, WeightedFinding>;
  readonly prior: Weight;
  readonly corrector: Corrector;
  readonly commonWords: KeyTable;
  readonly onlyDecisive: boolean;
  /** The user has decisive rules or keys, so no shortcut may pass over a pair that shares a key. */
  readonly comparesAll: boolean;
  /** The weights are the built-in ones, by which only records that are alike in several ways make up for unlike outlines. */
  readonly isBuiltIn: boolean;
}

/** The review band reaches down to odds a quarter of the threshold's: a probability of 0.2 by default. */
const REVIEW_BAND = Math.log(4);
const NO_WEIGHT: Weight = { company: 0, location: 0 };

export function builtInRules(config: MatchConfig): Rule[] {
  return [
    nameRule(config),
    namePlaceRule,
    nameDomainRule,
    domainRule,
    phoneRule,
    emailRule,
    socialRule,
    registrationNumberRule,
    addressRule,
    distanceRule,
    localityRule,
    categoryRule,
    parentRule,
  ];
}

/** A weight for a finding that no rule makes is passed over. */
export function buildModel(config: MatchConfig, fit: Fit = DEFAULT_FIT): Model {
  const chosen = { ...fit.weights, ...config.weights };
  const settings: Record<string, "off" | "decisive" | number | undefined> = config.rules;
  const scaleOf = (rule: string): number => (typeof settings[rule] === "number" ? settings[rule] : 1);
  const rules: ActiveRule[] = [];
  const weights = new Map<string, WeightedFinding>();
  const weigh = (rule: Rule, name: string, company: number, location: number): void => {
    const slot = slotOf(rule.name);
    weights.set(name, { rule: rule.name, name, company, location, fitted: fit.weights[name] ?? NO_WEIGHT, slot });
  };
  for (const rule of builtInRules(config)) {
    const setting = settings[rule.name] ?? 1;
    if (setting === "off") continue;
    const scale = scaleOf(rule.name);
    rules.push({ rule, isDecisive: setting === "decisive" });
    for (const finding of Object.keys(rule.findings)) {
      const { company, location } = chosen[finding] ?? NO_WEIGHT;
      weigh(rule, finding, company * scale, location * scale);
    }
  }
  config.keys.forEach((key, position) => {
    const rule = userKeyRule(key, position);
    const weight = key.weight === "decisive" ? 0 : key.weight;
    rules.push({ rule, isDecisive: key.weight === "decisive" });
    weigh(rule, `${rule.name}.same`, weight, key.level === "location" ? weight : 0);
  });
  if (config.semantic) {
    const { weight } = config.semantic;
    const rule = semanticRule(config.semantic);
    rules.push({ rule, isDecisive: false });
    weigh(rule, SEMANTIC_FINDING, weight, weight);
  }
  const accept = toLogOdds(config.threshold);
  return {
    rules,
    weights,
    prior: chosen.prior,
    corrector: new Corrector(fit.trees, fit.weights.prior, HEARD_RULES.map(scaleOf)),
    commonWords: commonWordTable(fit.commonWords),
    accept,
    review: accept - REVIEW_BAND,
    onlyDecisive: config.onlyDecisive,
    isBuiltIn: accept >= 0 && !config.semantic && !Object.keys({ ...config.weights, ...config.rules }).length,
    comparesAll: config.keys.length > 0 || rules.some(({ isDecisive }) => isDecisive),
  };
}
