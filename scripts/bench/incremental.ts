import { createReadStream, mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { generateSample, LineWriter } from "../sample/generate.ts";
import { CLI, REGISTER_SHARE, report, timeNode, type Workbench } from "./workbench.ts";

export async function benchIncremental(bench: Workbench): Promise<void> {
  const { sources } = generateSample(bench.path("incremental"), bench.records, 1, REGISTER_SHARE);
  const [most, rest] = ["most", "rest"].map((name) => bench.path(name));
  for (const folder of [most, rest]) mkdirSync(folder);
  for (const source of sources) await holdBack(source, most, rest);
  const ingest = (...parameters: string[]): number =>
    timeNode(CLI, "ingest", ...parameters, "--db", bench.path("incremental.db"), "--json").seconds;
  const full = ingest(most);
  const compare = (label: string, seconds: number, target: number): void =>
    report(`${label} / full load`, seconds / full, target, `${seconds.toFixed(1)} s of ${full.toFixed(1)} s`);
  compare("unchanged files", ingest(most), 0.25);
  compare("appending 1%", ingest(rest, "--append"), 0.08);
}

/** Puts every hundredth row into `rest`, so that the rows appended belong to the chains and towns already there. */
async function holdBack(source: string, most: string, rest: string): Promise<void> {
  let files: LineWriter[] | undefined;
  let rows = 0;
  for await (const line of createInterface(createReadStream(source))) {
    if (!files) {
      files = [most, rest].map((folder) => new LineWriter(join(folder, basename(source)), line));
      continue;
    }
    // The only line breaks inside a generated field come before this text.
    if (!line.startsWith("Call or visit")) rows++;
    files[rows % 100 === 51 ? 1 : 0].write(line);
  }
  for (const file of files ?? []) file.close();
}
