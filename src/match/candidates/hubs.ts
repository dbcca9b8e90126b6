// A hub is a node for a value that too many records share to link them pair by pair, such as a chain's name.
// Linking each record to it is linear, independent of order, and survives one store being split out.

import { NONE, plus } from "../../base/collections.ts";
import { EMPTY_PROFILE } from "../../model/record.ts";
import { parseLabel } from "../../normalize/name.ts";
import { Comparison } from "../comparison.ts";
import { FEW_BUSINESSES, TOO_COMMON } from "../identifiers.ts";
import type { Model } from "../model/model.ts";
import { entityKey, entityMarks } from "../names/business.ts";
import { bestSpelling, Spelling } from "../names/domain.ts";
import { Pair } from "../pair.ts";
import type { SharedValue } from "../rules/rule.ts";
import { Subject } from "../subject.ts";
import type { KeyLookup } from "./key-lookup.ts";
import { bucketOf, isCrowded, KeyKind } from "./keys.ts";

const HUB_KINDS = (1 << KeyKind.identifier) | (1 << KeyKind.name) | (1 << KeyKind.block) | (1 << KeyKind.area);
/** Marks the hub of a decisive rule, which no other hub of the record displaces. */
const DECISIVE_MARK = "!";
const TWO_TOWNS = ["Qxa", "Qzo"].map(parseLabel);

/** Whether the model takes each crowded name for a chain's, by all that bears on that. It is valid until the index next changes. */
export type ChainNames = Map<string, boolean>;

/** The hubs of a record, each as `rule:value`. */
export function hubsOf(subject: Subject, model: Model, chains: ChainNames): readonly string[] {
  subject.hubs ??= chooseHubs(subject, model, chains);
  return subject.hubs;
}

export function isDecisiveHub(hub: string): boolean {
  return hub.startsWith(DECISIVE_MARK);
}

export function parseHub(hub: string): { rule: string; value: string } {
  const colon = hub.indexOf(":");
  return { rule: hub.slice(isDecisiveHub(hub) ? 1 : 0, colon), value: hub.slice(colon + 1) };
}

/** Whether a key is of a kind that rules make hubs of, and has the holders for one or for its value to be ignored. */
export function mayMakeHub(kind: KeyKind, high: number, low: number, index: KeyLookup): boolean {
  if (!(HUB_KINDS & (1 << kind))) return false;
  const grade = index.gradeOn(high, low | 0);
  return isCrowded(grade) || bucketOf(grade) >= TOO_COMMON;
}

function chooseHubs(subject: Subject, model: Model, chains: ChainNames): readonly string[] {
  const { rules, onlyDecisive } = model;
  let decisive: readonly string[] = NONE;
  let own: readonly string[] = NONE;
  let fallback: string | undefined;
  const marks = entityMarks(subject.profile);
  // Where several legal entities go by one name, each has a hub of its own, and their common contacts make none.
  const telling = marks.filter((_, at) => bucketOf(subject.rarity.gradeOf(entityKey(subject.brandKey, at))) > 0);
  const hasNamesakes = telling.length > 0;
  for (let at = 0; at < rules.length; at++) {
    const { rule, isDecisive } = rules[at];
    // A name that is crowded in one city is one company only if the user says so.
    if (!rule.crowdedValues || (!isDecisive && (onlyDecisive || rule.name === "name_place"))) continue;
    const values = rule.crowdedValues(subject);
    for (let next = 0; next < values.length; next++) {
      const shared = values[next];
      const hub = `${rule.name}:${shared.value}`;
      if (!shared.isOwn && shared.sharing >= TOO_COMMON) subject.ignored = plus(subject.ignored, hub);
      else if (isDecisive) decisive = plus(decisive, DECISIVE_MARK + hub);
      else if (rule.name === "name") {
        if (isChainName(subject, shared, model, chains)) own = plus(own, [hub, ...telling].join(" "));
      } else if (shared.isOwn) own = hasNamesakes ? own : plus(own, hub);
      else if (isTelling(rule.name, shared, marks.length > 0, hasNamesakes)) fallback ??= hub;
    }
  }
  // A value that the record is not named after never bridges two hubs: one wrong website would fuse two chains.
  const chosen = own.length || !fallback ? own : [fallback];
  return decisive.length ? [...decisive, ...chosen] : chosen;
}

/** A call centre's number, or any contact of a legal entity, makes one company only if nobody else uses it. */
function isTelling(rule: string, { sharing }: SharedValue, isEntity: boolean, hasNamesakes: boolean): boolean {
  if (rule === "registration_number") return sharing <= FEW_BUSINESSES;
  return !hasNamesakes && sharing <= (isEntity || rule === "phone" ? 0 : FEW_BUSINESSES);
}

/** A name is a hub if it alone would join two records in different towns, as it does while there are few of them. */
function isChainName(subject: Subject, { sharing }: SharedValue, model: Model, chains: ChainNames): boolean {
  const { node, rarity, commonWords, tidiness, brandKey, profile } = subject;
  const { names, sites, country } = profile;
  // Of the domains that go by a name, only one that spells it is the chain's.
  if (sites.length && sharing > FEW_BUSINESSES && bestSpelling(names, sites[0]) === Spelling.none) return false;
  const [name] = names;
  const facts = `${name.words.join(" ")}|${name.headLength}|${name.spelling}|${name.form}|${brandKey}|${country}|${tidiness.spelling}${tidiness.wording}`;
  let isChain = chains.get(facts);
  if (isChain === undefined) {
    const [here, there] = TWO_TOWNS.map(
      (city) => new Subject(node, rarity, commonWords, tidiness, { ...EMPTY_PROFILE, names: [name], country, city }),
    );
    isChain = new Comparison(model, new Pair(here, there)).company >= model.accept;
    chains.set(facts, isChain);
  }
  return isChain;
}
