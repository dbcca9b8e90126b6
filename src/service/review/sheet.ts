// Questions as rows of a spreadsheet, for a person to answer there.

import type { Workspace } from "../../engine/local/workspace.ts";
import type { Cell } from "../../engine/steps/tables.ts";
import { formatAddress } from "../../fuse/offers.ts";
import { formatId } from "../../model/group.ts";
import type { RecordRef } from "../../model/record.ts";
import { formatRef } from "../../model/record.ts";
import { companyVersion } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import type { Sheet } from "../../write/sheet.ts";
import { viewQuestion } from "./card.ts";
import type { QueueFilter } from "./queue.ts";
import { waitingQuestions } from "./queue.ts";

/** `question` and `seen` say what was asked, and of which state of the companies. */
export const ANSWER_COLUMNS = ["answer", "note", "question", "seen"];

function seenOf(connection: Connection, companies: readonly number[]): string {
  return [...new Set(companies)].map((id) => `${formatId("company", id)}@${companyVersion(connection, id)}`).join(" ");
}

/** For a row of a file that may be of a company. */
export function answerCellsOfRow(connection: Connection, row: RecordRef, company: number): Cell[] {
  return [null, null, formatRef(row), seenOf(connection, [company])];
}

export function queueSheet(workspace: Workspace, filter: QueueFilter): Sheet {
  const shown = ["name", "address", "phone", "website", "records"];
  const amount = filter.orderBy ? ["amount"] : [];
  function* rows(): Generator<Cell[]> {
    for (const open of waitingQuestions(workspace, filter)) {
      const { id, level, kind, reason, a, b, score } = viewQuestion(workspace, open);
      const sides = [a, b].map(({ group: { fields, recordCount } }) => [
        fields.name,
        formatAddress(fields),
        fields.phone,
        fields.website,
        recordCount,
      ]);
      yield [
        ...[null, null, `${kind === "keep" ? "Still one" : "One"} ${level}?`],
        ...shown.flatMap((_, at) => sides.map((side) => side[at] ?? null)),
        ...amount.map(() => open.amount ?? null),
        ...[
          level === "family" ? null : score[level],
          reason,
          a.group.id,
          b.group.id,
          id,
          seenOf(workspace.connection, open.companies),
        ],
      ];
    }
  }
  return {
    columns: [
      "answer",
      "note",
      "asks",
      ...shown.flatMap((name) => [`${name}_a`, `${name}_b`]),
      ...amount,
      "score",
      "reason",
      "id_a",
      "id_b",
      "question",
      "seen",
    ],
    numbers: ["records_a", "records_b", "score"],
    decimals: amount,
    rows: rows(),
  };
}
