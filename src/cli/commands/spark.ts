import { Command, InvalidArgumentError } from "commander";
import type { Job } from "../../engine/spark/job.ts";
import { parseConfig, type SourceConfig } from "../../model/config.ts";
import { parseDecisionFile } from "../../model/decision-file.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { type SparkSummary, submit, writeJob } from "../../service/spark/submit.ts";
import { readJson, show } from "../command.ts";
import { withReadingOptions } from "../reading-options.ts";
import { count, printable } from "../terminal.ts";

interface Flags
  extends SourceConfig,
    Pick<Job, "out" | "previous" | "source" | "partitions" | "provenance" | "byCountry"> {
  readonly master?: string;
  readonly config?: string;
  readonly decisions?: string;
  readonly writeJob?: string;
  readonly json?: boolean;
}

function partitionCount(text: string): number {
  if (/^[1-9]\d{0,4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number from 1 to 99999.");
}

export function sparkCommand(): Command {
  return withReadingOptions(new Command("spark").description("resolve files on Apache Spark, and write Parquet"))
    .usage("[options] <paths...> [Spark's options]")
    .argument("<paths...>", "files or folders that Spark can reach, and after them any options of spark-submit")
    .requiredOption("--out <folder>", "where to write; it must not exist")
    .option("--master <url>", "such as local[*], spark://host:7077 or yarn (default: Spark's own)")
    .option("--config <file>", "a JSON configuration")
    .option("--decisions <file>", 'the file that "decisions export" writes')
    .option("--previous <folder>", "the output of an earlier run, whose ids are kept")
    .option("--source <name>", "one source for all the files (default: each file's name)")
    .option("--partitions <number>", "how many tasks share each step (default: one for 300,000 rows)", partitionCount)
    .option("--provenance", "also write where each field came from")
    .option("--by-country", "partition companies and locations by country")
    .option("--write-job <folder>", "write the driver, the bundle and job.json there, and submit nothing")
    .option("--json", "print JSON")
    .allowUnknownOption()
    .action(async (words: string[], flags: Flags) => {
      const firstOption = words.findIndex((word) => word.startsWith("-"));
      const inputs = firstOption < 0 ? words : words.slice(0, firstOption);
      const options = [...(flags.master ? ["--master", flags.master] : []), ...words.slice(inputs.length)];
      const job = jobOf(inputs, flags);
      if (flags.writeJob) {
        const command = ["spark-submit", ...writeJob(job, flags.writeJob, options)];
        show(flags, { command }, () => ["Submit it with:", command.map(quoted).join(" ")]);
      } else {
        const summary = await submit(job, options, (line) => process.stderr.write(`${printable(line)}\n`));
        show(flags, summary, render);
      }
    });
}

function jobOf(inputs: readonly string[], flags: Flags): Job {
  if (!inputs.length) throw new FirmgraphError("USAGE", "Name at least one file, before any option of Spark's.");
  const { out, previous, source, partitions, provenance, byCountry } = flags;
  const { key, map, set, delimiter, encoding, sheet, dates, unique, tidiness } = flags;
  return {
    ...{ inputs, out, previous, source, partitions, provenance, byCountry },
    reading: { key, map, set, delimiter, encoding, sheet, dates, unique, tidiness },
    config: parseConfig(flags.config ? readJson(flags.config) : {}, flags.config),
    decisions: flags.decisions ? parseDecisionFile(readJson(flags.decisions)) : undefined,
  };
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function render({ records, companies, locations, families, rejects, warnings }: SparkSummary): string[] {
  const groups = [count(companies, "company"), count(locations, "location"), count(families, "family")];
  return [
    ...warnings.map((warning) => `warning: ${warning}`),
    `${count(records, "record")} and ${count(rejects, "reject")}: ${groups.join(", ")}.`,
  ];
}
