import { NONE, plus } from "../../base/collections.ts";
import type { Profile } from "../../model/record.ts";
import { bucketOf, isCrowded, KeyKind, keyMaker } from "../candidates/keys.ts";
import type { Pair, Report, Rule, SharedValue } from "./rule.ts";

/** The sharing bucket at which a value is no evidence at all. */
export const TOO_COMMON = 5;
/** Up to four businesses on a value are a group's brands or a few misspellings. More are a platform's tenants. */
export const FEW_BUSINESSES = 2;

const SHARERS = [
  "no other business",
  "one other business",
  "up to 4 businesses",
  "up to 8 businesses",
  "up to 16 businesses",
];

export interface Identifier {
  readonly name: string;
  /** What a value is called: "phone number". */
  readonly noun: string;
  readonly values: (profile: Profile) => readonly string[];
  /** Whether the record is named after the value, which then does not count it as one more business. */
  readonly isOwn?: (profile: Profile, value: string) => boolean;
  /** Lets the rule say more about a shared value, or return false to refuse it. */
  readonly onShared?: (pair: Pair, value: string) => boolean;
  /** Whether a shared value may be another business's, which both records merely use. By default, for two entities. */
  readonly isLent?: (pair: Pair, value: string) => boolean;
  readonly lentText?: string;
  /** Reports more findings once the main one is known. `value` is the shared value, if there is one. */
  readonly refine?: (pair: Pair, report: Report, value: string | undefined) => void;
  readonly findings?: Readonly<Record<string, string>>;
}

export function identifierKeyMaker(rule: string): (value: string) => number {
  return keyMaker(rule, KeyKind.identifier);
}

/** A rule for a value that points at one business, and is worth less the more businesses use it. */
export function identifierRule(identifier: Identifier): Required<Omit<Rule, "asks">> {
  const { name, noun, values, isOwn, onShared, refine } = identifier;
  const { isLent = (pair) => pair.areTwoEntities, lentText = `the same ${noun}, as different companies can have` } =
    identifier;
  const keyOf = identifierKeyMaker(name);
  const lent = `${name}.lent`;
  const same = [...SHARERS.map((_, bucket) => `${name}.same.${2 ** bucket}`), `${name}.common`];
  const differs = `${name}.differs`;
  return {
    name,
    findings: {
      ...Object.fromEntries(SHARERS.map((sharers, bucket) => [same[bucket], `the same ${noun}, used by ${sharers}`])),
      [same[TOO_COMMON]]: `the same ${noun}, but too many businesses use it`,
      [lent]: lentText,
      [differs]: `a different ${noun}`,
      ...identifier.findings,
    },

    keys(profile, sink, business) {
      const own = values(profile);
      for (let at = 0; at < own.length; at++) sink.put(keyOf(own[at]), isOwn?.(profile, own[at]) ? 1 : business);
    },

    compare(pair, report) {
      const inA = values(pair.a.profile);
      const inB = inA.length ? values(pair.b.profile) : inA;
      if (!inB.length) return;
      let rarest: string | undefined;
      let sharing = TOO_COMMON + 1;
      let isRarestLent = true;
      for (let at = 0; at < inA.length; at++) {
        const value = inA[at];
        if (!inB.includes(value) || onShared?.(pair, value) === false) continue;
        const counted = bucketOf(pair.a.rarity.gradeOf(keyOf(value)));
        const bucket = counted && isOwn?.(pair.a.profile, value) && isOwn(pair.b.profile, value) ? 0 : counted;
        const mayBeLent = bucket === TOO_COMMON || isLent(pair, value);
        if (mayBeLent === isRarestLent ? bucket >= sharing : mayBeLent) continue;
        rarest = value;
        sharing = bucket;
        isRarestLent = mayBeLent;
      }
      if (rarest === undefined) report.find(differs);
      else if (isRarestLent && sharing < TOO_COMMON) report.find(lent, 1 - sharing / TOO_COMMON);
      else report.find(same[sharing]);
      if (sharing < TOO_COMMON) report.agree("company");
      if (sharing !== TOO_COMMON) refine?.(pair, report, rarest);
    },

    crowdedValues({ profile, rarity }) {
      const own = values(profile);
      let crowded: readonly SharedValue[] = NONE;
      for (let at = 0; at < own.length; at++) {
        const value = own[at];
        const grade = rarity.gradeOf(keyOf(value));
        const sharing = bucketOf(grade);
        if (isCrowded(grade) || sharing >= TOO_COMMON)
          crowded = plus(crowded, { value, sharing, isOwn: isOwn?.(profile, value) ?? false });
      }
      return crowded;
    },
  };
}
