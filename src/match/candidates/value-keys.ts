// The keys by which a person finds the records that have a value.

import type { RuleName } from "../../model/config.ts";
import type { SharedField } from "../../model/decision.ts";
import type { Profile } from "../../model/record.ts";
import { IGNORED_MARK } from "../../normalize/ignored.ts";
import { streetText } from "../../normalize/shared-values.ts";
import { identifierKeyMaker } from "../identifiers.ts";
import { MAX_MATCHED_NAMES } from "../subject.ts";
import { KeyKind, type KeySink, keyMaker } from "./keys.ts";

export const lookupKey = keyMaker("lookup", KeyKind.lookup);

export function ruleOfField(field: SharedField): RuleName {
  return field === "website" ? "domain" : field;
}

/** `compared` is as `comparedValues` gives it. Except for an address, the key is held only while the field's rule is on. */
export function keyOfValue(field: SharedField, compared: string): number {
  return field === "address" ? lookupKey(compared) : identifierKeyMaker(ruleOfField(field))(compared);
}

/** The rules' keys of an address need its town, which a person may not give. */
export function putLookupKeys({ address, names, userKeys }: Profile, sink: KeySink): void {
  for (let at = MAX_MATCHED_NAMES; at < names.length; at++) sink.put(lookupKey(names[at].key), 0);
  if (address) sink.put(lookupKey(streetText(address)), 0);
  for (let at = 0; at < userKeys.length; at++)
    if (userKeys[at].startsWith(IGNORED_MARK)) sink.put(lookupKey(userKeys[at]), 0);
}
