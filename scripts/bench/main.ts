// Measures the built product on generated lists. docs/performance.md describes the method.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exitWithUsage, readArguments } from "../arguments.ts";
import { benchHotValues } from "./hot-values.ts";
import { benchIncremental } from "./incremental.ts";
import { benchMatch } from "./match.ts";
import { benchMerges, benchWide } from "./piling.ts";
import { benchReports } from "./reports.ts";
import { benchScaling } from "./scaling.ts";
import { benchCalls, benchChain, benchCrowd } from "./service.ts";
import { benchContacts, benchDownload, benchFamily, benchSplits } from "./shapes.ts";
import { benchSpark } from "./spark.ts";
import { Workbench } from "./workbench.ts";

const BENCHES: Record<string, (bench: Workbench) => Promise<void> | void> = {
  incremental: benchIncremental,
  hot: benchHotValues,
  match: benchMatch,
  wide: benchWide,
  merges: benchMerges,
  contacts: benchContacts,
  family: benchFamily,
  splits: benchSplits,
  download: benchDownload,
  calls: benchCalls,
  chain: benchChain,
  crowd: benchCrowd,
  reports: benchReports,
  scaling: benchScaling,
  spark: benchSpark,
};

const USAGE = `usage: npm run bench -- [--records 5000 or more] [--seconds NUMBER] [${Object.keys(BENCHES).join("|")}]...`;

const { values, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: { records: { type: "string", default: "500000" }, seconds: { type: "string", default: "60" } },
});
const [records, seconds] = [Number(values.records), Number(values.seconds)];
if (!(records >= 5000 && seconds > 0) || positionals.some((name) => !Object.hasOwn(BENCHES, name)))
  exitWithUsage(USAGE);

const folder = mkdtempSync(join(tmpdir(), "firmgraph-bench-"));
try {
  const bench = new Workbench(folder, Math.round(records), seconds);
  for (const name of positionals.length ? positionals : Object.keys(BENCHES).filter((each) => each !== "spark")) {
    console.log(`\n${name}`);
    await BENCHES[name](bench);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
