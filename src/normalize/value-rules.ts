import type { ValueDecisions } from "../model/decision.ts";
import { AliasList } from "./aliases.ts";
import { IgnoreList } from "./ignored.ts";

/** What people have decided about values, ready to be applied to each record as it is read. */
export class ValueRules {
  readonly ignored: IgnoreList;
  readonly aliases: AliasList;

  constructor({ ignored, aliases }: ValueDecisions) {
    this.ignored = new IgnoreList(ignored);
    this.aliases = new AliasList(aliases);
  }
}

export const NO_VALUE_RULES = new ValueRules({ ignored: [], aliases: [] });
