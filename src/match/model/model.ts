import { once } from "../../base/collections.ts";
import type { KeyTable } from "../../base/key-tables.ts";
import type { Config } from "../../model/config.ts";
import { type Thresholds, toLogOdds } from "../../model/edge.ts";
import type { AnyLevel } from "../../model/group.ts";
import { BANS, type Ban } from "../admit.ts";
import nominalWeights from "../data/weights.json" with { type: "json" };
import { INPUTS } from "../features/records.ts";
import { commonWordTable } from "../names/vocabulary.ts";
import type { Rule } from "../rules/rule.ts";
import { builtInRules } from "../rules/rules.ts";
import { SEMANTIC_FINDING, semanticRule } from "../rules/semantic.ts";
import { userKeyRule } from "../rules/user-key.ts";
import { DEFAULT_FIT, type Fit } from "./fit.ts";
import { Forest } from "./forest.ts";

export interface Weight {
  readonly company: number;
  readonly location: number;
}

/** What `match.weights` is measured from: a finding that is given another weight moves a score by the difference. */
export const NOMINAL_WEIGHTS: Readonly<Record<string, Weight>> = nominalWeights;

export interface ActiveRule {
  readonly rule: Rule;
  readonly isDecisive: boolean;
  /** The user's factor on its weight. */
  readonly scale: number;
  /** Its features are the inputs from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
}

/** The trees, with the rules that are switched on and all that the user has made of them. */
export interface Model extends Thresholds {
  readonly rules: readonly ActiveRule[];
  readonly bans: readonly Ban[];
  readonly forests: Readonly<Record<AnyLevel, () => Forest>>;
  /** The inputs of the rules that are off. */
  readonly silenced: readonly number[];
  /** What a finding, or `prior`, adds to what the trees say. */
  readonly shifts: ReadonlyMap<string, Weight>;
  readonly commonWords: KeyTable;
  /** Those in which each row is a different company. */
  readonly uniqueSources: ReadonlySet<string>;
  readonly onlyDecisive: boolean;
  /** The user has decisive rules or keys, so no shortcut may pass over a pair that shares a key. */
  readonly comparesAll: boolean;
  /** A score is just what the trees give, unless a ban applies. */
  readonly isPlain: boolean;
  /** By such scores, only records that are alike in several ways make up for unlike outlines. */
  readonly isBuiltIn: boolean;
}

/** A pair whose first trees leave it this far under the threshold, in log-odds, is not put to the others. */
const HOPELESS = 4;
/** The review band reaches down to odds a quarter of the threshold's: a probability of 0.2 by default. */
const REVIEW_BAND = Math.log(4);

/** A weight for a finding that no rule makes is passed over. */
export function buildModel(
  { match: config, sources }: Pick<Config, "match" | "sources">,
  fit: Fit = DEFAULT_FIT,
): Model {
  const settings: Record<string, "off" | "decisive" | number | undefined> = config.rules;
  const shifts = new Map<string, Weight>();
  for (const { finding } of BANS) shifts.set(finding, config.weights[finding] ?? NOMINAL_WEIGHTS[finding]);
  for (const [finding, { company, location }] of Object.entries(config.weights)) {
    if (shifts.has(finding) || !Object.hasOwn(NOMINAL_WEIGHTS, finding)) continue;
    const nominal = NOMINAL_WEIGHTS[finding];
    shifts.set(finding, { company: company - nominal.company, location: location - nominal.location });
  }
  const rules = builtInRules(config).flatMap((rule) => {
    const setting = settings[rule.name] ?? 1;
    return setting === "off" ? [] : activate(rule, setting);
  });
  config.keys.forEach((key, position) => {
    const rule = userKeyRule(key, position);
    const weight = key.weight === "decisive" ? 0 : key.weight;
    rules.push(activate(rule, key.weight === "decisive" ? key.weight : 1));
    shifts.set(`${rule.name}.same`, { company: weight, location: key.level === "location" ? weight : 0 });
  });
  if (config.semantic) {
    rules.push(activate(semanticRule(config.semantic), 1));
    shifts.set(SEMANTIC_FINDING, { company: config.semantic.weight, location: config.semantic.weight });
  }
  const accept = toLogOdds(config.threshold);
  const isTuned = config.semantic !== undefined || Object.keys({ ...config.weights, ...config.rules }).length > 0;
  const forestOf = (level: AnyLevel): (() => Forest) =>
    once(() => new Forest(fit.trees[level], Math.min(accept, 0) - HOPELESS));
  return {
    rules,
    bans: BANS.filter(({ rule }) => rule === "source" || settings[rule] !== "off"),
    forests: { company: forestOf("company"), location: forestOf("location"), family: forestOf("family") },
    silenced: INPUTS.flatMap(({ rule }, at) => (settings[rule] === "off" ? at : [])),
    shifts,
    commonWords: commonWordTable(fit.commonWords),
    uniqueSources: new Set(Object.keys(sources).filter((name) => sources[name].unique)),
    accept,
    review: accept - REVIEW_BAND,
    onlyDecisive: config.onlyDecisive,
    isPlain: !isTuned && !config.keys.length && config.nameSimilarity.threshold === undefined,
    isBuiltIn: accept >= 0 && !isTuned,
    comparesAll: config.keys.length > 0 || rules.some(({ isDecisive }) => isDecisive),
  };
}

function activate(rule: Rule, setting: "decisive" | number): ActiveRule {
  const isOwn = (input: { readonly rule: string }): boolean => input.rule === rule.name;
  const isDecisive = setting === "decisive";
  const first = Math.max(INPUTS.findIndex(isOwn), 0);
  return { rule, isDecisive, scale: isDecisive ? 1 : setting, first, end: INPUTS.findLastIndex(isOwn) + 1 };
}

/** The log-odds before any evidence. */
export function priorOf({ forests, shifts }: Model): Weight {
  const { company = 0, location = 0 } = shifts.get("prior") ?? {};
  const round = (logOdds: number): number => Math.round(logOdds * 100) / 100;
  return { company: round(forests.company().prior + company), location: round(forests.location().prior + location) };
}
