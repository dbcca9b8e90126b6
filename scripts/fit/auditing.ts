// Has a steward who knows the truth answer audits, and counts how often their intervals hold the true figures.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readSmallTable } from "../../src/read/small-table.ts";
import type { Audit } from "../../src/service/audit/audit.ts";
import type { Estimate } from "../../src/service/audit/estimate.ts";
import { Firmgraph } from "../../src/service/firmgraph.ts";
import { exitWithUsage, readArguments } from "../arguments.ts";

const USAGE = "usage: npm run auditing -- SET... [--seeds NUMBER] [--answers NUMBER]";
const { values, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: { seeds: { type: "string", default: "40" }, answers: { type: "string", default: "200" } },
});
const [seeds, answers] = [Number(values.seeds), Number(values.answers)];
if (!positionals.length || !(seeds > 0 && answers > 0)) exitWithUsage(USAGE);

async function audit(set: string, firmgraph: Firmgraph): Promise<void> {
  const truthFile = join(set, "truth", "company-entities.csv");
  const { rows } = await readSmallTable(truthFile, Number.POSITIVE_INFINITY);
  const entities = new Map(rows.map(({ cells: [key, entity] }) => [key, entity]));
  await firmgraph.ingest([join(set, "sources")]);
  const [{ pairwise: truth }] = await firmgraph.evaluate([truthFile], { level: "company" });
  const audits: Audit[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const { questions } = await firmgraph.startAudit({ seed, limit: answers });
    for (const reply of ["yes", "no"] as const) {
      const own = questions.filter(({ a, b }) => (entities.get(a.key) === entities.get(b.key)) === (reply === "yes"));
      if (own.length)
        await firmgraph.answerAudit(
          own.map(({ id }) => id),
          reply,
        );
    }
    audits.push(firmgraph.audit() as Audit);
  }
  for (const measure of ["precision", "recall"] as const) {
    const found = audits.map((each) => each[measure] as Estimate);
    const held = found.filter(({ low, high }) => low <= truth[measure] && truth[measure] <= high).length;
    const mean = (of: (each: Estimate) => number): string =>
      (found.reduce((sum, each) => sum + of(each), 0) / seeds).toFixed(3);
    const widest = Math.max(...found.map(({ low, high }) => high - low)).toFixed(3);
    console.log(
      `${basename(set).padEnd(16)} ${measure.padEnd(9)} true ${truth[measure].toFixed(3)}  estimated ${mean(({ value }) => value)}  held ${held} of ${seeds}  width ${mean(({ low, high }) => high - low)}, at most ${widest}`,
    );
  }
}

for (const set of positionals) {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-audit-"));
  const firmgraph = new Firmgraph(join(folder, "audit.db"), { create: true });
  try {
    await audit(set, firmgraph);
  } finally {
    firmgraph.close();
    rmSync(folder, { recursive: true });
  }
}
