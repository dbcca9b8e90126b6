import { IdTable } from "../../base/integers.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { describeHub, type IgnoredValue, mergeIgnored } from "../../engine/steps/summary.ts";
import { KeyKind, kindOf, sharingBucket } from "../../match/candidates/keys.ts";
import { TOO_COMMON } from "../../match/identifiers.ts";
import { readTotals } from "../../store/groups.ts";
import { visitRuns } from "../../store/key-index/page.ts";
import { everyKeyPage } from "../../store/key-index/stored-pages.ts";
import { stepsOf } from "./contributions.ts";
import { type ReportOptions, ranked, type Section, section } from "./section.ts";

export function rulesReport(workspace: Workspace, { limit }: ReportOptions): Section[] {
  let before = readTotals(workspace.connection).records;
  const rows = [["no rule", before, 0]];
  for (const { name, groups } of stepsOf(workspace)) {
    rows.push([name, groups, before - groups]);
    before = groups;
  }
  return [
    section("rules", ["step", "groups", "joined"], rows),
    ranked("ignored", ["rule", "value", "different_records"], ignoredValues(workspace), limit, (each) => [
      each.rule,
      each.value,
      each.records,
    ]),
  ];
}

/** The index has only hashes, so the holders of its common keys are asked what they ignore. */
function ignoredValues(workspace: Workspace): IgnoredValue[] {
  const holders = new IdTable();
  for (const [, page] of everyKeyPage(workspace.connection)) {
    visitRuns(page, (low, { owners }, records) => {
      if (kindOf(low) === KeyKind.identifier && sharingBucket(owners) >= TOO_COMMON)
        for (const id of records()) holders.add(id);
    });
  }
  const found = Array.from(holders.ids()).flatMap((id) => {
    const subject = workspace.subject(id);
    workspace.matcher.hubsOf(subject);
    return subject.ignored.map((hub) => ({ ...describeHub(hub, subject.node.values), records: 1 }));
  });
  return mergeIgnored(found, Number.POSITIVE_INFINITY);
}
