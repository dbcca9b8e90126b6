// What the review queue gains on a set, when its labels answer the questions in the order that they are asked.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Firmgraph, FirmgraphError, type Question } from "../../src/index.ts";
import { parseTopic } from "../../src/model/question.ts";
import { readMembers, requireKnownRecords } from "../../src/service/evaluate/evaluate.ts";
import { labeller, readTruth } from "../../src/service/evaluate/truth.ts";
import { Connection } from "../../src/store/connection.ts";
import { exitWithUsage } from "../arguments.ts";

const MARKS = [50, 200, 500];
const JUDGED_QUESTIONS = 50;

async function labelsOf(database: string, file: string): Promise<(question: Question) => boolean | undefined> {
  const connection = new Connection(database);
  const [truth] = await readTruth(file);
  const label = labeller(requireKnownRecords(truth, readMembers(connection).idOf).truth);
  connection.close();
  return ({ id }) => label(parseTopic(id).a, parseTopic(id).b);
}

/** Answers the first question that can be answered, and says whether there was one. Long shots come last. */
async function answerNext(firmgraph: Firmgraph, isSame: (question: Question) => boolean | undefined): Promise<boolean> {
  for (;;) {
    const first = (longShots: boolean): Question | undefined =>
      firmgraph.review({ level: "company", limit: 1, longShots }).items[0];
    const question = first(false) ?? first(true);
    if (!question) return false;
    const same = isSame(question);
    try {
      if (same !== undefined) return Boolean(await firmgraph.answer([question.id], same ? "yes" : "no"));
    } catch (error) {
      // A group that mixes two businesses can be given answers that contradict each other.
      if (!(error instanceof FirmgraphError && error.code === "CONTRADICTION")) throw error;
    }
    await firmgraph.skip([question.id]);
  }
}

async function measure(folder: string, firmgraph: Firmgraph): Promise<string> {
  const truth = join(
    folder,
    "truth",
    readdirSync(join(folder, "truth")).find((name) => name.startsWith("company")) ?? "",
  );
  await firmgraph.ingest([join(folder, "sources")]);
  const isSame = await labelsOf(firmgraph.path, truth);
  const f1 = async (): Promise<string> => (await firmgraph.evaluate([truth]))[0].pairwise.f1.toFixed(3);

  const { items, total } = firmgraph.review({ level: "company", limit: JUDGED_QUESTIONS });
  const labelled = items.filter((question) => isSame(question) !== undefined);
  const errors = labelled.filter((question) => isSame(question) === (question.kind === "join")).length;
  const scores = [await f1()];
  let answers = 0;
  for (const mark of MARKS) {
    while (answers < mark && (await answerNext(firmgraph, isSame))) answers++;
    scores.push(`${await f1()} after ${answers}`);
  }
  return `${total} questions; errors in ${errors} of the first ${labelled.length}; F1 ${scores.join(", ")}`;
}

if (process.argv.length < 3) exitWithUsage("usage: npm run answering -- SET...");
for (const folder of process.argv.slice(2)) {
  const scratch = mkdtempSync(join(tmpdir(), "firmgraph-answering-"));
  const firmgraph = new Firmgraph(join(scratch, "set.db"), { create: true });
  try {
    console.log(`${basename(folder).padEnd(15)} ${await measure(folder, firmgraph)}`);
  } finally {
    firmgraph.close();
    rmSync(scratch, { recursive: true });
  }
}
