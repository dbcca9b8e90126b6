import type { Profile } from "../model/record.ts";
import { KeyKind, keyMaker, pairLimit, sharingBucket } from "./keys.ts";
import type { Pair, Report, Rule } from "./rule.ts";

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
  /** Reports more findings once the main one is known. `value` is the shared value, if there is one. */
  readonly refine?: (pair: Pair, report: Report, value: string | undefined) => void;
  readonly findings?: Readonly<Record<string, string>>;
}

export function identifierKeyMaker(rule: string): (value: string) => number {
  return keyMaker(rule, KeyKind.identifier);
}

/** A rule for a value that points at one business, and is worth less the more businesses use it. */
export function identifierRule(identifier: Identifier): Required<Rule> {
  const { name, noun, values, isOwn, onShared, refine } = identifier;
  const keyOf = identifierKeyMaker(name);
  const same = [...SHARERS.map((_, bucket) => `${name}.same.${2 ** bucket}`), `${name}.common`];
  const differs = `${name}.differs`;
  return {
    name,
    findings: {
      ...Object.fromEntries(SHARERS.map((sharers, bucket) => [same[bucket], `the same ${noun}, used by ${sharers}`])),
      [same[TOO_COMMON]]: `the same ${noun}, but too many businesses use it`,
      [differs]: `a different ${noun}`,
      ...identifier.findings,
    },

    keys(profile, sink, business) {
      for (const value of values(profile)) sink(keyOf(value), isOwn?.(profile, value) ? 1 : business);
    },

    compare(pair, report) {
      const inA = values(pair.a.profile);
      const inB = inA.length ? values(pair.b.profile) : inA;
      if (!inB.length) return;
      let rarest: string | undefined;
      let sharing = TOO_COMMON + 1;
      for (const value of inA) {
        if (!inB.includes(value) || onShared?.(pair, value) === false) continue;
        const isBothOwn = isOwn?.(pair.a.profile, value) && isOwn(pair.b.profile, value);
        const bucket = isBothOwn ? 0 : sharingBucket(pair.a.rarity.counts(keyOf(value)).owners);
        if (bucket < sharing) [rarest, sharing] = [value, bucket];
      }
      report.find(rarest === undefined ? differs : same[sharing]);
      if (sharing < TOO_COMMON) report.agree("company");
      if (sharing !== TOO_COMMON) refine?.(pair, report, rarest);
    },

    crowdedValues: ({ profile, rarity }) =>
      values(profile).flatMap((value) => {
        const key = keyOf(value);
        const { holders, owners } = rarity.counts(key);
        const sharing = sharingBucket(owners);
        if (holders <= pairLimit(key) && sharing < TOO_COMMON) return [];
        return { value, sharing, isOwn: isOwn?.(profile, value) ?? false };
      }),
  };
}
