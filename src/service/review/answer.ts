import { openWorkspace } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseTopic, type Topic } from "../../model/question.ts";
import { formatRef } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { deleteSkip, insertSkip, readSkips } from "../../store/questions.ts";
import { type Correction, type CorrectionOptions, decideAll } from "../correct/decide.ts";
import type { Proposal } from "../correct/proposals.ts";
import { propose } from "../correct/requests.ts";
import { MAX_ANSWERED_AT_ONCE, subjectOf } from "./queue.ts";

/** "sameFamily" is no, but they are two companies of one family. */
export const ANSWERS = ["yes", "no", "sameFamily"] as const;
export type Answer = (typeof ANSWERS)[number];

const KINDS = { yes: "confirm", no: "reject", sameFamily: "sameFamily" } as const;

/** Gives several questions one answer, in one run. Each makes a decision, and one undo can take them all back. */
export async function answer(
  connection: Connection,
  questions: readonly string[],
  reply: Answer,
  options: Omit<CorrectionOptions, "level">,
): Promise<Correction> {
  const topics = topicsOf(questions);
  if (!ANSWERS.includes(reply)) throw new FirmgraphError("USAGE", `Answer with one of: ${ANSWERS.join(", ")}.`);
  return decideAll(connection, (workspace) => topics.map((topic) => proposeAnswer(workspace, topic, reply)), options);
}

export function proposeAnswer(workspace: Workspace, topic: Topic, reply: Answer): Proposal {
  if (reply === "sameFamily" && topic.level !== "company")
    throw new FirmgraphError("USAGE", "Only a question about companies can be answered with one family.");
  const [a, b] = recordsOf(workspace, topic);
  return propose(workspace, { kind: KINDS[reply], a, b }, topic.level);
}

/** Puts questions aside for everybody, or with `undo` back in the queue. */
export async function skip(connection: Connection, questions: readonly string[], undo = false): Promise<void> {
  const topics = topicsOf(questions);
  await connection.write(() => {
    const workspace = openWorkspace(connection);
    for (const topic of topics) recordsOf(workspace, topic);
    if (!undo) for (const topic of topics) insertSkip(connection, topic);
    const subjects = new Set(undo ? topics.map((topic) => subjectOf(workspace, topic)) : []);
    for (const stored of undo ? readSkips(connection) : [])
      if (subjects.has(subjectOf(workspace, stored))) deleteSkip(connection, stored);
  });
}

function topicsOf(questions: readonly string[]): Topic[] {
  if (questions.length && questions.length <= MAX_ANSWERED_AT_ONCE) return [...new Set(questions)].map(parseTopic);
  throw new FirmgraphError("USAGE", `Name from 1 to ${MAX_ANSWERED_AT_ONCE} questions.`);
}

function recordsOf(workspace: Workspace, { a, b }: Topic): string[] {
  return [a, b].map((id) => {
    const node = workspace.node(id);
    if (node) return formatRef(node);
    throw new FirmgraphError("NOT_FOUND", "A record of that question is gone. Read the queue again.");
  });
}
