// What training gains on a set, when the labels answer the first questions of its review queue.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Firmgraph } from "../../src/index.ts";
import { parseTopic } from "../../src/model/question.ts";
import { formatRef } from "../../src/model/record.ts";
import { readMembers, requireKnownRecords } from "../../src/service/evaluate/evaluate.ts";
import { labeller, readTruth } from "../../src/service/evaluate/truth.ts";
import { LEAST_PAIRS } from "../../src/service/learn/train.ts";
import { Connection } from "../../src/store/connection.ts";
import { refOfRecord } from "../../src/store/records.ts";
import { exitWithUsage } from "../arguments.ts";

const QUESTIONS = 200;

/** A line of labels for each of the first questions that the truth can answer. */
async function answersOf(firmgraph: Firmgraph, file: string): Promise<string[]> {
  const connection = new Connection(firmgraph.path);
  const [truth] = await readTruth(file);
  const label = labeller(requireKnownRecords(truth, readMembers(connection).idOf).truth);
  const lines = firmgraph.review({ level: "company", limit: QUESTIONS, longShots: true }).items.flatMap(({ id }) => {
    const { a, b } = parseTopic(id);
    const same = label(a, b);
    return same === undefined
      ? []
      : [...[a, b].map((record) => formatRef(refOfRecord(connection, record))), same].join();
  });
  connection.close();
  return lines;
}

async function measure(folder: string, firmgraph: Firmgraph, labels: string): Promise<string> {
  const file = readdirSync(join(folder, "truth")).find((name) => name.startsWith("company"));
  if (!file) return "no labels of companies";
  const truth = join(folder, "truth", file);
  await firmgraph.ingest([join(folder, "sources")]);
  const f1 = async (): Promise<string> => (await firmgraph.evaluate([truth]))[0].pairwise.f1.toFixed(3);
  const [before, answers] = [await f1(), await answersOf(firmgraph, truth)];
  if (answers.length < LEAST_PAIRS) return `F1 ${before}; too few questions`;
  writeFileSync(labels, ["a,b,same", ...answers].join("\n"));
  await firmgraph.train({ labels: [labels], level: "company", apply: true });
  return `F1 ${before}; ${await f1()} with ${answers.length} answers`;
}

if (process.argv.length < 3) exitWithUsage("usage: npm run learning -- SET...");
for (const folder of process.argv.slice(2)) {
  const scratch = mkdtempSync(join(tmpdir(), "firmgraph-learning-"));
  const firmgraph = new Firmgraph(join(scratch, "set.db"), { create: true });
  try {
    console.log(`${basename(folder).padEnd(15)} ${await measure(folder, firmgraph, join(scratch, "labels.csv"))}`);
  } finally {
    firmgraph.close();
    rmSync(scratch, { recursive: true });
  }
}
