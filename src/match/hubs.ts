// A hub is a node for a value that too many records share to link them pair by pair, such as a chain's name.
// Linking each record to it is linear, independent of order, and survives one store being split out.
import { FEW_BUSINESSES, TOO_COMMON } from "./identifier-rule.ts";
import type { Model } from "./model.ts";
import { bestSpelling, Spelling } from "./name-domain.ts";
import type { SharedValue } from "./rule.ts";
import { isInstitution, type Subject } from "./subject.ts";

const NO_HUBS: readonly string[] = [];
/** Marks the hub of a decisive rule, which no other hub of the record displaces. */
const DECISIVE_MARK = "!";

/** The hubs of a record, each as `rule:value`. */
export function hubsOf(subject: Subject, model: Model): readonly string[] {
  subject.hubs ??= chooseHubs(subject, model);
  return subject.hubs;
}

export function isDecisiveHub(hub: string): boolean {
  return hub.startsWith(DECISIVE_MARK);
}

export function parseHub(hub: string): { rule: string; value: string } {
  const colon = hub.indexOf(":");
  return { rule: hub.slice(isDecisiveHub(hub) ? 1 : 0, colon), value: hub.slice(colon + 1) };
}

function chooseHubs(subject: Subject, model: Model): readonly string[] {
  const decisive: string[] = [];
  const own: string[] = [];
  let fallback: string | undefined;
  for (const { rule, isDecisive } of model.rules) {
    // A name that is crowded in one city is one company only if the user says so.
    if (!rule.crowdedValues || (!isDecisive && (model.onlyDecisive || rule.name === "name_place"))) continue;
    for (const shared of rule.crowdedValues(subject)) {
      const hub = `${rule.name}:${shared.value}`;
      if (!shared.isOwn && shared.sharing >= TOO_COMMON) subject.ignored = [...subject.ignored, hub];
      else if (isDecisive) decisive.push(DECISIVE_MARK + hub);
      else if (rule.name === "name") {
        if (isChainName(subject, shared)) own.push(hub);
      } else if (shared.isOwn) own.push(hub);
      else if (shared.sharing <= FEW_BUSINESSES && isTelling(rule.name, shared)) fallback ??= hub;
    }
  }
  // A value that the record is not named after never bridges two hubs: one wrong website would fuse two chains.
  const hubs = [...decisive, ...(own.length || !fallback ? own : [fallback])];
  return hubs.length ? hubs : NO_HUBS;
}

/** A call centre's number makes one company only if nobody else uses it. */
function isTelling(rule: string, { sharing }: SharedValue): boolean {
  return rule !== "phone" || sharing === 0;
}

function isChainName({ names: [name], profile }: Subject, { sharing }: SharedValue): boolean {
  const [site] = profile.sites;
  if (name.isBrand) return !site || sharing <= FEW_BUSINESSES || bestSpelling(profile.names, site) > Spelling.none;
  return sharing <= 1 && !isInstitution(name) && Math.max(...name.weights) >= 0.5;
}
