// Matching a file of twice as many rows against a loaded database, beside that load.
import { dirname } from "node:path";
import { generateSample } from "../sample/generate.ts";
import { CLI, REGISTER_SHARE, report, timeNode, type Workbench } from "./workbench.ts";

export function benchMatch(bench: Workbench): void {
  const { database, seconds: loading, sources } = bench.base;
  const strangers = generateSample(bench.path("strangers"), bench.records * 2, 2, REGISTER_SHARE).sources;
  const cases = [
    ["rows that are all known", sources, bench.records],
    ["rows of other lists", strangers, bench.records * 2],
  ] as const;
  for (const [label, [file], rows] of cases) {
    const { seconds } = timeNode(CLI, "match", dirname(file), "--db", database, "--out", bench.path("matched.csv"));
    report(label, seconds / rows / (loading / bench.records), 1, `${rows} in ${seconds.toFixed(1)} s`);
  }
}
