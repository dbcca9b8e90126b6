// A process that loads files with the built library, and prints the seconds of each stage and its peak memory.
import "../../src/base/engine-flags.ts";
import type * as Library from "../../src/index.ts";

const { Firmgraph }: typeof Library = await import(new URL("../../dist/src/index.js", import.meta.url).href);
const [path, ...files] = process.argv.slice(2);
const stages: Record<string, number> = {};
let [stage, since] = ["reading", performance.now()];

function enter(next: string): void {
  const now = performance.now();
  stages[stage] = (stages[stage] ?? 0) + (now - since) / 1000;
  [stage, since] = [next, now];
}

const database = new Firmgraph(path, { create: true });
await database.ingest(files, { onProgress: (progress) => enter(progress.stage) });
database.close();
enter("");
console.log(JSON.stringify({ stages, megabytes: process.resourceUsage().maxRSS / 1024 }));
