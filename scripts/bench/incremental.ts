import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { generateSample } from "../sample/generate.ts";
import { CLI, report, timeNode, type Workbench } from "./workbench.ts";

/** Holds every hundredth row back, so that the rows appended belong to the chains and towns already there. */
export function benchIncremental(bench: Workbench): void {
  const { sources } = generateSample(bench.path("incremental"), bench.records);
  const [most, rest] = ["most", "rest"].map((name) => bench.path(name));
  for (const folder of [most, rest]) mkdirSync(folder);
  for (const source of sources) {
    // The only line breaks inside a generated field come before this text.
    const [header, ...rows] = readFileSync(source, "utf8")
      .trimEnd()
      .split(/\n(?!Call or visit)/);
    const write = (folder: string, kept: string[]): void =>
      writeFileSync(join(folder, basename(source)), `${header}\n${kept.join("\n")}\n`);
    write(
      most,
      rows.filter((_, index) => index % 100 !== 50),
    );
    write(
      rest,
      rows.filter((_, index) => index % 100 === 50),
    );
  }
  const ingest = (...parameters: string[]): number =>
    timeNode(CLI, "ingest", ...parameters, "--db", bench.path("incremental.db"), "--json").seconds;
  const full = ingest(most);
  const compare = (label: string, seconds: number, target: number): void =>
    report(`${label} / full load`, seconds / full, target, `${seconds.toFixed(1)} s of ${full.toFixed(1)} s`);
  compare("unchanged files", ingest(most), 0.25);
  compare("appending 1%", ingest(rest, "--append"), 0.1);
}
