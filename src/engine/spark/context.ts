import { append, NONE, once } from "../../base/collections.ts";
import { buildPolicy, type Policy } from "../../fuse/policy.ts";
import { type Habits, withSettings } from "../../match/habits.ts";
import { buildModel, type Model } from "../../match/model/model.ts";
import { sourceConfigOf } from "../../model/config.ts";
import type { Role, Side } from "../../model/decision.ts";
import type { Level } from "../../model/group.ts";
import { formatRef, type Layout, type RecordRef } from "../../model/record.ts";
import { keyColumnOf } from "../../read/layout.ts";
import { buildLayout } from "../../read/mapping.ts";
import { contentHasher } from "../steps/row-identity.ts";
import type { JobLayout, Setup } from "./job.ts";

export interface Reading extends Layout, Pick<JobLayout, "source" | "isNumbered"> {
  readonly keyColumn: number | undefined;
  readonly isKeyStrict: boolean;
  hash(cells: readonly string[]): number;
}

/** A record's side in a decision that is in force. */
export interface Part {
  readonly decision: number;
  readonly side: Side;
}

/** What a task derives from the setup, each part when it is first needed. */
export class JobContext {
  readonly policies: Readonly<Record<Level, Policy>>;
  readonly habits: Habits;
  readonly readings: readonly Reading[];
  private readonly lazyModel = once(() => buildModel(this.setup.config));
  private readonly parts = once(() => {
    const parts = new Map<string, Part[]>();
    this.setup.decisions.forEach(({ records, undoneAt }, at) => {
      for (const record of undoneAt ? [] : records)
        append(parts, formatRef(record), { decision: at + 1, side: record.side });
    });
    return parts;
  });

  constructor(readonly setup: Setup) {
    const { config, layouts } = setup;
    this.policies = { company: buildPolicy(config.fuse, "company"), location: buildPolicy(config.fuse, "location") };
    this.habits = withSettings(setup.habits, config);
    this.readings = layouts.map((layout) => {
      const options = sourceConfigOf(config, layout.source);
      return {
        ...buildLayout(layout, options),
        source: layout.source,
        isNumbered: layout.isNumbered,
        keyColumn: keyColumnOf(layout, options.key),
        isKeyStrict: Boolean(options.key),
        hash: contentHasher(layout.columns),
      };
    });
  }

  get model(): Model {
    return this.lazyModel();
  }

  decision(number: number): Setup["decisions"][number] {
    return this.setup.decisions[number - 1];
  }

  partsOf(record: RecordRef): readonly Part[] {
    return (this.setup.decisions.length && this.parts().get(formatRef(record))) || NONE;
  }

  /** A decision about families bears on records only if it also keeps companies apart. */
  rolesOf(record: RecordRef): readonly Role[] {
    const parts = this.partsOf(record);
    if (!parts.length) return NONE;
    return parts.flatMap(({ decision, side }) => {
      const { kind, level, together, apart } = this.decision(decision);
      return level === "family" && !apart ? [] : { decision, side, kind, together, apart };
    });
  }
}
