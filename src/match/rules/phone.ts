import { mapFew } from "../../base/collections.ts";
import type { Phone, Profile } from "../../model/record.ts";
import { identifierRule } from "./identifier.ts";

const keyOf = ({ key }: Phone): string => key;

function commonStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && length < b.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

function callingCodeOf({ phones }: Profile, key: string): string {
  return phones.find((phone) => phone.key === key)?.callingCode ?? "";
}

export const phoneRule = identifierRule({
  name: "phone",
  noun: "phone number",
  values: ({ phones }) => mapFew(phones, keyOf),
  isLent: (pair) => pair.areTwoEntities || pair.areStrangers,
  onShared({ a, b }, key) {
    const codeA = callingCodeOf(a.profile, key);
    const codeB = callingCodeOf(b.profile, key);
    return !codeA || !codeB || codeA === codeB;
  },
  findings: {
    "phone.strangers": "with no name or address in common",
    "phone.switchboard": "that differs only in its last digits",
    "phone.exchange": "on the same exchange",
    "phone.area": "with a like area code",
  },
  refine({ a, b, areTwoEntities, areStrangers }, report, shared) {
    if (shared !== undefined && areStrangers) report.find("phone.strangers");
    // Sister companies have neighbouring numbers too.
    if (shared !== undefined || areTwoEntities) return;
    let common = 0;
    const inA = a.profile.phones;
    const inB = b.profile.phones;
    for (let i = 0; i < inA.length; i++)
      for (let j = 0; j < inB.length; j++) common = Math.max(common, commonStart(inA[i].key, inB[j].key));
    const differing = a.profile.phones[0].key.length - common;
    if (differing <= 2) report.find("phone.switchboard");
    else if (differing <= 4) report.find("phone.exchange");
    else if (common >= 2) report.find("phone.area");
  },
});
