import type { Profile } from "../../model/record.ts";
import { identifierRule } from "../identifier-rule.ts";

function callingCodeOf({ phones }: Profile, key: string): string {
  return phones.find((phone) => phone.key === key)?.callingCode ?? "";
}

export const phoneRule = identifierRule({
  name: "phone",
  noun: "phone number",
  values: ({ phones }) => phones.map(({ key }) => key),
  onShared({ a, b }, key) {
    const [codeA, codeB] = [callingCodeOf(a.profile, key), callingCodeOf(b.profile, key)];
    return !codeA || !codeB || codeA === codeB;
  },
  findings: {
    "phone.switchboard": "that differs only in its last digits",
    "phone.exchange": "on the same exchange",
    "phone.area": "with the same area code",
  },
  refine({ a, b }, report, shared) {
    if (shared !== undefined) return;
    let common = 0;
    for (const { key } of a.profile.phones) {
      for (const other of b.profile.phones) {
        while (common < key.length && other.key.startsWith(key.slice(0, common + 1))) common++;
      }
    }
    const differing = a.profile.phones[0].key.length - common;
    if (differing <= 2) report.find("phone.switchboard");
    else if (differing <= 4) report.find("phone.exchange");
    else if (common >= 2) report.find("phone.area");
  },
});
