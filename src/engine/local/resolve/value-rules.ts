import { KeyKind, withKind } from "../../../match/candidates/keys.ts";
import { keyOfValue, lookupKey, ruleOfField } from "../../../match/candidates/value-keys.ts";
import { nameKey } from "../../../match/names/vocabulary.ts";
import type { FieldValue } from "../../../model/decision.ts";
import type { Node } from "../../../model/record.ts";
import { AliasList } from "../../../normalize/aliases.ts";
import { markOfIgnored } from "../../../normalize/ignored.ts";
import { hasValue, type Sought, sought } from "../../../normalize/shared-values.ts";
import { valueDecisions } from "../../../store/decisions.ts";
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
 * Takes up the aliases and the ignored values that the run has changed. Their records are read again, as if they had been
 * edited. The workspace must have read its own before the run wrote any decision.
 */
export async function reviseValueRules(changes: ChangeSet): Promise<void> {
  const { workspace } = changes.pool;
  const decisions = valueDecisions(workspace.connection);
  const [before, now] = [workspace.valueRules.ignored.values, decisions.ignored];
  const renamed = changedNames(workspace.valueRules.aliases, new AliasList(decisions.aliases));
  const lacking = (some: readonly FieldValue[], others: readonly FieldValue[]): FieldValue[] => {
    const known = new Set(others.map(({ field, value }) => `${field} ${value}`));
    return some.filter(({ field, value }) => !known.has(`${field} ${value}`));
  };
  const changed = [...lacking(before, now), ...lacking(now, before)].flatMap((value) => sought(value) ?? []);
  if (!changed.length && !renamed.length) return;
  const { rules } = workspace.config.match;
  changes.needsRebuild ||= renamed.length > 0 && rules.name === "off";
  changes.needsRebuild ||= changed.some(({ field }) => field !== "address" && rules[ruleOfField(field)] === "off");
  const marked = ({ field, compared }: Sought): Node[] =>
    workspace.nodes(workspace.index.holders(lookupKey(markOfIgnored(field, compared))));
  const records = new Set([
    ...changed.flatMap((value) => [...recordsWithValue(workspace, value), ...withTwins(workspace, marked(value))]),
    ...renamed.flatMap((key) => recordsWithName(workspace, key)),
  ]);
  for (const id of records) changes.removed.addStored(id);
  await changes.removed.finish();
  changes.pool.share({ kind: "values", decisions });
  for (const id of records) changes.added.addStored(id);
  changes.areReread = true;
}

/** A name that is too far down a record's list to be matched on is found by its lookup key. */
export function recordsWithName(workspace: Workspace, key: string): number[] {
  const leads = workspace.nodes([nameKey(key), lookupKey(key)].flatMap((each) => workspace.index.holders(each)));
  return [
    ...new Set(
      withTwins(
        workspace,
        leads.filter(({ profile }) => profile.names.some((name) => name.key === key)),
      ),
    ),
  ];
}

/** The keys of the names that are now read otherwise. */
function changedNames(before: AliasList, now: AliasList): string[] {
  const textOf = (list: AliasList, key: string): string => `${list.synonymsOf(key).map(({ text }) => text)}`;
  return [...new Set([...before.keys, ...now.keys])].filter((key) => textOf(before, key) !== textOf(now, key));
}
