import type { UserKey } from "../../model/config.ts";
import type { Profile } from "../../model/record.ts";
import { isCrowded, KeyKind, keyMaker } from "../candidates/keys.ts";
import type { Pair } from "../pair.ts";
import type { Rule } from "./rule.ts";

/** One of the user's exact keys, at `position` in the configuration. */
export function userKeyRule(key: UserKey, position: number): Rule {
  const name = `key_${key.name}`;
  const finding = `${name}.same`;
  const prefix = `${position}:`;
  // A crowded company key links its holders to a hub. Hubs make no locations, so a location key needs edges.
  const hasHub = key.level === "company" && key.weight === "decisive";
  const keyOf = keyMaker(name, hasHub ? KeyKind.block : KeyKind.star);
  const valuesOf = ({ userKeys }: Profile): string[] => userKeys.filter((value) => value.startsWith(prefix));
  const agree = ({ x, y }: Pair): boolean => valuesOf(x).some((value) => y.userKeys.includes(value));
  return {
    name,
    findings: { [finding]: `the same ${key.fields.join(" and ")}` },

    keys(profile, sink) {
      for (const value of valuesOf(profile)) sink.put(keyOf(value), 0);
    },

    find: (pair) => (agree(pair) ? finding : undefined),
    agrees: (pair) => (agree(pair) ? key.level : undefined),

    crowdedValues: ({ profile, rarity }) =>
      valuesOf(profile)
        .filter((value) => hasHub && isCrowded(rarity.gradeOf(keyOf(value))))
        .map((value) => ({ value: value.slice(prefix.length + 1).replaceAll("\t", ", "), sharing: 0, isOwn: true })),
  };
}
