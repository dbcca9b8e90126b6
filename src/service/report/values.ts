// The values that hold the most differently named records together: the first place to look for one to ignore.

import { compareText, groupBy } from "../../base/collections.ts";
import { IdTable } from "../../base/integers.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { KeyKind, kindOf } from "../../match/candidates/keys.ts";
import { keyOfValue } from "../../match/candidates/value-keys.ts";
import { leadWord } from "../../match/names/business.ts";
import { SHARED_FIELDS, type SharedField } from "../../model/decision.ts";
import { formatId } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { comparedValues } from "../../normalize/shared-values.ts";
import { ignoredValues } from "../../store/decisions.ts";
import { visitRuns } from "../../store/key-index/page.ts";
import { everyKeyPage } from "../../store/key-index/stored-pages.ts";
import { membersOfLargeCompanies } from "../../store/members.ts";
import { shownValue } from "../query/values.ts";
import { type ReportOptions, ranked, type Section, section } from "./section.ts";

interface Holding {
  readonly field: SharedField;
  readonly value: string;
  readonly company: number;
  readonly records: number;
  /** One for each different name. */
  readonly names: readonly string[];
}

const READ_RECORDS = 300;
const SHOWN_NAMES = 4;

export function valuesReport(workspace: Workspace, { limit }: ReportOptions): Section[] {
  const all = holdingsOf(workspace).sort(
    (a, b) => b.names.length - a.names.length || b.records - a.records || compareText(a.value, b.value),
  );
  const ignored = ignoredValues(workspace.connection).map(({ id, field, value }) => [id, field, value]);
  return [
    ranked(
      "holding",
      ["field", "value", "names", "different_records", "company_id", "examples"],
      all,
      limit,
      (each) => [
        each.field,
        each.value,
        each.names.length,
        each.records,
        formatId("company", each.company),
        each.names.slice(0, SHOWN_NAMES).join("; "),
      ],
    ),
    section("ignored", ["decision", "field", "value"], ignored),
  ];
}

function holdingsOf(workspace: Workspace): Holding[] {
  const companies = new IdTable();
  for (const { record, company } of membersOfLargeCompanies(workspace.connection)) companies.set(record, company);
  const holdings: Holding[] = [];
  for (const [, page] of everyKeyPage(workspace.connection)) {
    visitRuns(page, (low, { holders }, records) => {
      if (holders < 2 || (kindOf(low) !== KeyKind.identifier && kindOf(low) !== KeyKind.lookup)) return;
      for (const [company, ids] of groupBy(records(), (id) => companies.get(id))) {
        const holding = company && ids.length > 1 && holdingOf(workspace.nodes(ids.slice(0, READ_RECORDS)), low);
        if (holding) holdings.push({ ...holding, company, records: ids.length });
      }
    });
  }
  return holdings;
}

/** Names differ if their first telling words do. The index has only hashes, so a holder is asked what the key is of. */
function holdingOf(nodes: readonly Node[], low: number): Omit<Holding, "company" | "records"> | undefined {
  const named = nodes.filter(({ profile }) => profile.names.length);
  const kinds = groupBy(named, ({ profile }) => leadWord(profile.names[0]).slice(0, 4));
  if (kinds.size < 2) return undefined;
  const names = [...kinds.values()]
    .sort((a, b) => b.length - a.length)
    .map(([{ values }]) => values.name ?? values.legal_name ?? "");
  const { profile } = nodes[0];
  for (const field of SHARED_FIELDS) {
    const compared = comparedValues(profile, field).find((value) => keyOfValue(field, value) >>> 0 === low);
    if (compared === undefined) continue;
    return { field, value: shownValue(nodes[0], field, compared), names };
  }
  return undefined;
}
