import { execFileSync } from "node:child_process";
import { copyFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generateSample } from "../sample/generate.ts";

export const CLI = fileURLToPath(new URL("../../dist/bin/firmgraph.js", import.meta.url));
const TIMED_LOAD = fileURLToPath(new URL("timed-load.ts", import.meta.url));

export const REGISTER_SHARE = 0.25;

export interface Load {
  readonly database: string;
  readonly seconds: number;
  readonly megabytes: number;
  readonly bytesOnDisk: number;
}

export type Sample = ReturnType<typeof generateSample>;

/** The files and databases that the benchmarks share. */
export class Workbench {
  private loaded: (Sample & Load) | undefined;

  constructor(
    private readonly folder: string,
    readonly records: number,
    readonly seconds: number,
  ) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  /** The four generated lists, loaded once. */
  get base(): Sample & Load {
    this.loaded ??= this.loadSample(this.records);
    return this.loaded;
  }

  copyOfBase(): string {
    copyFileSync(this.base.database, this.path("copy.db"));
    return this.path("copy.db");
  }

  loadSample(records: number): Sample & Load {
    const sample = generateSample(this.path(`lists-${records}`), records, 1, REGISTER_SHARE);
    return { ...sample, ...this.load(`${records} records`, sample.sources) };
  }

  /** Loads files into a new database, in a process of its own. */
  load(label: string, files: readonly string[]): Load {
    const database = this.path(`${label}.db`);
    const { seconds, output } = timeNode("--import", "tsx", TIMED_LOAD, database, ...files);
    const { stages, megabytes } = JSON.parse(output) as { stages: Record<string, number>; megabytes: number };
    const byStage = Object.entries(stages).map(([stage, spent]) => `${stage} ${spent.toFixed(1)}`);
    console.log(`  ${label}: ${seconds.toFixed(1)} s (${byStage.join(", ")}), ${megabytes.toFixed(0)} MB`);
    return { database, seconds, megabytes, bytesOnDisk: statSync(database).size };
  }
}

export function timeNode(...parameters: string[]): { seconds: number; output: string } {
  const started = performance.now();
  const output = execFileSync(process.execPath, parameters, { encoding: "utf8", stdio: "pipe" });
  return { seconds: (performance.now() - started) / 1000, output };
}

/** Prints a figure beside the most that it should be. */
export function report(label: string, value: number, target: number, detail = ""): void {
  const verdict = value <= target ? "met" : "MISSED";
  console.log(`  ${label.padEnd(40)} ${value.toFixed(3).padStart(8)}  target ${target}, ${verdict}  ${detail}`);
}
