import { KeyKind, withKind } from "../../../match/candidates/keys.ts";
import { keyOfValue, lookupKey, ruleOfField } from "../../../match/candidates/value-keys.ts";
import type { FieldValue } from "../../../model/decision.ts";
import type { Node } from "../../../model/record.ts";
import { markOfIgnored } from "../../../normalize/ignored.ts";
import { hasValue, type Sought, sought } from "../../../normalize/shared-values.ts";
import { ignoredValues } from "../../../store/decisions.ts";
import type { Workspace } from "../workspace.ts";
import type { ChangeSet } from "./change-set.ts";

/** Twins hold no keys of their own. */
function withTwins(workspace: Workspace, leads: readonly Node[]): number[] {
  return leads.flatMap(({ fingerprint }) =>
    workspace.index
      .holders(withKind(fingerprint, KeyKind.twin))
      .filter((id) => workspace.node(id)?.fingerprint === fingerprint),
  );
}

export function recordsWithValue(workspace: Workspace, value: Sought): number[] {
  const leads = workspace.nodes(workspace.index.holders(keyOfValue(value.field, value.compared)));
  return withTwins(
    workspace,
    leads.filter(({ profile }) => hasValue(profile, value)),
  );
}

/**
 * Takes up the values that the run has begun or ceased to ignore. Their records are read again, as if they had been
 * edited. The workspace must have read its list before the run wrote any decision.
 */
export async function reviseIgnored(changes: ChangeSet): Promise<void> {
  const { workspace } = changes.pool;
  const [before, now] = [workspace.ignored.values, ignoredValues(workspace.connection)];
  const lacking = (some: readonly FieldValue[], others: readonly FieldValue[]): FieldValue[] => {
    const known = new Set(others.map(({ field, value }) => `${field} ${value}`));
    return some.filter(({ field, value }) => !known.has(`${field} ${value}`));
  };
  const changed = [...lacking(before, now), ...lacking(now, before)].flatMap((value) => sought(value) ?? []);
  if (!changed.length) return;
  const { rules } = workspace.config.match;
  changes.needsRebuild ||= changed.some(({ field }) => field !== "address" && rules[ruleOfField(field)] === "off");
  const marked = ({ field, compared }: Sought): Node[] =>
    workspace.nodes(workspace.index.holders(lookupKey(markOfIgnored(field, compared))));
  const records = new Set(
    changed.flatMap((value) => [...recordsWithValue(workspace, value), ...withTwins(workspace, marked(value))]),
  );
  for (const id of records) changes.removed.addStored(id);
  await changes.removed.finish();
  changes.pool.share({ kind: "ignored", values: now });
  for (const id of records) changes.added.addStored(id);
  changes.areReread = true;
}
