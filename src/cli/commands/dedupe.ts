import { Command } from "commander";
import { type DedupeOptions, type DedupeSummary, dedupe } from "../../service/files/dedupe.ts";
import { readConfig } from "../command.ts";
import { withProgress } from "../progress.ts";
import { withReadingOptions } from "../reading-options.ts";
import type { SurvivorFlags } from "../sheet-output.ts";
import {
  formatOf,
  levelOf,
  type OutputFlags,
  summarise,
  withOutputOptions,
  withSurvivorOptions,
} from "../sheet-output.ts";
import { count } from "../terminal.ts";

interface Flags extends OutputFlags, SurvivorFlags, Omit<DedupeOptions, "config"> {
  readonly db?: string;

  readonly config?: string;
}

export function dedupeCommand(): Command {
  const command = new Command("dedupe").description("give a row for each company in some files, in their own columns");
  return withReadingOptions(withSurvivorOptions(withOutputOptions(command)))
    .argument("<paths...>", "files, folders or zip archives, or - for standard input")
    .option("--db <file>", "load them into this database, and keep it (default: leave none behind)")
    .option("--source <name>", "one source for all the files (default: each file's name)")
    .option("--config <file>", "a JSON configuration")
    .option("--json", "print JSON")
    .action(async (paths: string[], flags: Flags) => {
      const options: DedupeOptions = {
        ...flags,
        database: flags.db,
        level: levelOf(flags),
        format: formatOf(flags),
        config: flags.config ? readConfig(flags.config) : undefined,
      };
      summarise(
        flags,
        await withProgress((onProgress) => dedupe(paths, flags.out ?? process.stdout, { ...options, onProgress })),
        render,
      );
    });
}

function render({ sources, rows, rejects, written, totals = {}, warnings }: DedupeSummary): string[] {
  const first = sources.flatMap(({ firstRejects }) => firstRejects);
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...first.map(({ file, line, cause }) => `Could not read ${file}, line ${line}: ${cause}`),
    ...(rejects > first.length
      ? [`${count(rejects, "row")} in all could not be read. With --db, "firmgraph export rejects" lists them.`]
      : []),
    ...Object.entries(totals).map(([column, total]) => `${column} adds up to ${total}.`),
    `${count(rows, "row")} read, ${count(written, "row")} written.`,
  ];
}
