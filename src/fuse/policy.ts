import type { FuseConfig, Strategy } from "../model/config.ts";
import type { Level } from "../model/group.ts";

/** The fields that are chosen on their own. `address` stands for the street, city, country and the rest. */
export type FusedField = Exclude<keyof FuseConfig["company"], "default">;

const DEFAULT_STRATEGIES: Record<FusedField, Strategy> = {
  name: "majority",
  legal_name: "majority",
  other_names: "union",
  website: "majority",
  phone: "majority",
  email: "majority",
  social: "union",
  registration_number: "majority",
  address: "majority",
  category: "union",
  description: "most_complete",
  updated_at: "most_recent",
};

export const FUSED_FIELDS = Object.keys(DEFAULT_STRATEGIES) as FusedField[];

export interface Policy {
  readonly level: Level;
  readonly strategies: Readonly<Record<FusedField, Strategy>>;
  /** The user has named a strategy for phones, so it picks among all the locations. */
  readonly isPhoneChosen: boolean;
  /** Lower is more trusted. Sources that the configuration leaves out come last. */
  rankOf(source: string): number;
}

export function buildPolicy(config: FuseConfig, level: Level): Policy {
  const { sourcePriority } = config;
  const chosen = config[level];
  const general = chosen.default ?? (sourcePriority.length ? "source_priority" : undefined);
  const strategyOf = (field: FusedField): Strategy => {
    const usual = DEFAULT_STRATEGIES[field];
    return chosen[field] ?? (usual === "union" || field === "updated_at" ? usual : (general ?? usual));
  };
  return {
    level,
    strategies: Object.fromEntries(FUSED_FIELDS.map((field) => [field, strategyOf(field)])) as Policy["strategies"],
    isPhoneChosen: chosen.phone !== undefined,
    rankOf: (source) =>
      sourcePriority.length && sourcePriority.includes(source) ? sourcePriority.indexOf(source) : sourcePriority.length,
  };
}
