// Puts the costliest questions first.

import type { Decimal } from "../../base/decimal.ts";
import { addDecimals, formatDecimal } from "../../base/decimal.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Attachment } from "../../model/attachment.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Level } from "../../model/group.ts";
import type { OpenQuestion } from "../../model/question.ts";
import { parseAmount } from "../../normalize/amount.ts";
import { indexOfColumn, listColumns } from "../../read/mapping.ts";
import { listAttachments } from "../../store/attachments.ts";
import { listSources } from "../../store/sources.ts";
import { sumFacts } from "../attach/amounts.ts";
import { storedGroups } from "../export/groups.ts";
import { layoutsOf, requireColumn, rowsOf } from "../export/source-rows.ts";
import type { ColumnSum } from "../export/sums.ts";
import { sumColumn } from "../export/sums.ts";
import { cachedUntilWrite } from "../query/cached.ts";

const totalsByColumn = cachedUntilWrite(() => new Map<string, ColumnSum>());

export function byAmount(workspace: Workspace, questions: readonly OpenQuestion[], name: string): OpenQuestion[] {
  const known = totalsByColumn(workspace);
  const sumAt = (level: Level): ColumnSum => {
    const sum = known.get(`${level} ${name}`) ?? sumOf(workspace, level, name);
    known.set(`${level} ${name}`, sum);
    return sum;
  };
  sumAt("company");
  return questions
    .map((question) => {
      const { totalOf } = sumAt(question.level === "location" ? "location" : "company");
      const totals = [...new Set(question.groups)].map((group) => parseAmount(totalOf(group) ?? "0", ".") as Decimal);
      return { ...question, amount: formatDecimal(totals.reduce(addDecimals)) };
    })
    .sort((a, b) => Math.abs(Number(b.amount)) - Math.abs(Number(a.amount)));
}

/** Over every source that has the column, or else the first attached table that does. */
function sumOf(workspace: Workspace, level: Level, name: string): ColumnSum {
  const { connection } = workspace;
  const has = (columns: readonly string[]): boolean => indexOfColumn(columns, name) >= 0;
  const sources = listSources(connection).filter((source) =>
    layoutsOf(workspace, [source]).some(({ columns }) => has(columns)),
  );
  if (sources.length) {
    const groups = storedGroups(connection, sources)[level];
    return sumColumn(
      () => rowsOf(workspace, groups.ids()),
      requireColumn(layoutsOf(workspace, sources), name),
      (record) => groups.get(record),
    );
  }
  const namesOf = ({ columns }: Attachment): string[] => columns.map((column) => column.name);
  const tables = listAttachments(connection).filter(({ kind }) => kind === "facts");
  const facts = tables.find((table) => has(namesOf(table)));
  if (facts) return sumFacts(connection, facts, indexOfColumn(namesOf(facts), name), level);
  const all = [
    ...layoutsOf(workspace, listSources(connection)).flatMap(({ columns }) => columns),
    ...tables.flatMap(namesOf),
  ];
  throw new FirmgraphError(
    "BAD_INPUT",
    `No source or attached table has a column "${name}". Use one of: ${listColumns([...new Set(all)])}.`,
  );
}
