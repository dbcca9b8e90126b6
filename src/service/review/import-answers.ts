// Takes back a spreadsheet of questions, as decisions.

import { Workspace } from "../../engine/local/workspace.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../../fuse/sample.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseId } from "../../model/group.ts";
import { parseTopic } from "../../model/question.ts";
import type { RecordRef } from "../../model/record.ts";
import { parseRef } from "../../model/record.ts";
import type { Input } from "../../read/inputs.ts";
import { findColumn } from "../../read/mapping.ts";
import { readSmallTable } from "../../read/small-table.ts";
import { companyVersion } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { readGroup } from "../../store/groups.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { groupsOfDecision } from "../../store/roles.ts";
import type { CorrectionOptions } from "../correct/decide.ts";
import { storeProposals } from "../correct/decide.ts";
import type { Proposal } from "../correct/proposals.ts";
import { label } from "../correct/proposals.ts";
import type { RunSummary } from "../run.ts";
import { runTask } from "../run.ts";
import type { Answer } from "./answer.ts";
import { proposeAnswer } from "./answer.ts";
import { ANSWER_COLUMNS } from "./sheet.ts";

export interface AnswersSummary extends RunSummary {
  /** The decisions that it made. `undo` of one, with `all`, takes them all back. */
  readonly decisions: readonly number[];
  /** Rows with no answer, or with "skip". */
  readonly unanswered: number;
  /** Rows that were answered, and no longer fit the database. */
  readonly stale: readonly { readonly line: number; readonly cause: string }[];
}

interface AnsweredRow {
  readonly line: number;
  readonly answer: Answer;
  readonly note: string;
  readonly question: string;
  readonly seen: string;
}

const MAX_ROWS = 50_000;
const REPLIES: readonly (readonly [RegExp, Answer | undefined])[] = [
  [/^(y|yes|true|1|same|x)$/, "yes"],
  [/^(n|no|false|0|different)$/, "no"],
  [/^(f|family|samefamily)$/, "sameFamily"],
  [/^(|s|skip|unsure)$/, undefined],
];

export async function importAnswers(
  connection: Connection,
  input: Input,
  options: CorrectionOptions,
): Promise<AnswersSummary> {
  const { rows, unanswered } = await readAnswers(input);
  return runTask(
    connection,
    {
      kind: "decision",
      decides: true,
      write({ config }, changes) {
        // Every row is judged by the database as it was, so that one answer does not make the next stale.
        const before = new Workspace(connection, config);
        const stale: { line: number; cause: string }[] = [];
        const proposals = rows.flatMap((row) => {
          try {
            return { ...proposalOf(before, row), note: row.note || undefined };
          } catch (error) {
            if (!(error instanceof FirmgraphError)) throw error;
            stale.push({ line: row.line, cause: error.message });
            return [];
          }
        });
        const { ids, known } = storeProposals(before, proposals, changes, options);
        return { decisions: ids.filter((id) => !known.includes(id)), unanswered, stale };
      },
      describe: ({ decisions }) => `${decisions.length} answers from a spreadsheet`,
      report: (_, summary) => summary,
    },
    options,
  );
}

async function readAnswers(input: Input): Promise<{ rows: AnsweredRow[]; unanswered: number }> {
  const { label, columns, rows } = await readSmallTable(input, MAX_ROWS);
  // Ours give way to a file's own columns of the same names.
  const positions = ANSWER_COLUMNS.map((name) =>
    findColumn(columns, columns.includes(`firmgraph_${name}`) ? `firmgraph_${name}` : name, label),
  );
  const answered = rows.flatMap(({ line, cells }) => {
    const [text, note, question, seen] = positions.map((at) => cells[at].trim());
    const reply = REPLIES.find(([pattern]) => pattern.test(text.toLowerCase().replace(/[\s_.?-]/g, "")));
    if (reply) return reply[1] ? { line, answer: reply[1], note, question, seen } : [];
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label}, line ${line}: "${text.slice(0, 40)}" is no answer. Write yes, no or same family, or leave it empty. Nothing was changed.`,
    );
  });
  return { rows: answered, unanswered: rows.length - answered.length };
}

function proposalOf(workspace: Workspace, { answer, question, seen }: AnsweredRow): Proposal {
  const { connection } = workspace;
  const companies = seen.split(" ").map((text) => {
    const [name, version] = text.split("@");
    const id = parseId(name)?.id;
    if (!id) throw new FirmgraphError("BAD_INPUT", 'Its cell "seen" has been changed.');
    if (readGroup(connection, "company", id) && companyVersion(connection, id) === Number(version)) return id;
    throw new FirmgraphError("CONFLICT", `${name} has changed since the sheet was made.`);
  });
  const row = parseRef(question);
  const proposal = row
    ? proposeForRow(workspace, row, companies[0], answer)
    : proposeAnswer(workspace, parseTopic(question), answer);
  if (proposal.obstacles?.length)
    throw new FirmgraphError("CONTRADICTION", `Decision ${proposal.obstacles[0]} says otherwise.`);
  return proposal;
}

/** The row is not stored. The decision holds when it is matched again, and once it is loaded. */
function proposeForRow(
  { connection, roleReader }: Workspace,
  row: RecordRef,
  company: number,
  answer: Answer,
): Proposal {
  const members = fusedMemberIds(connection, "company", company, FUSED_RECORDS_PER_SOURCE);
  const earlier = roleReader
    .rolesOf(row)
    .find(({ decision }) => groupsOfDecision(connection, decision, "company", 2).includes(company));
  if (earlier) throw new FirmgraphError("CONFLICT", `Decision ${earlier.decision} has answered it already.`);
  const name = label("company", readGroup(connection, "company", company) as StoredGroup);
  const demand =
    answer === "yes"
      ? ({ kind: "confirm", together: "company", apart: null } as const)
      : ({ kind: "reject", together: null, apart: "company" } as const);
  return {
    ...demand,
    level: "company",
    sides: [[], members],
    awaited: row,
    summary: `a row of ${row.source} is ${answer === "yes" ? "" : "not "}of ${name}`,
  };
}
