import { type Command, InvalidArgumentError } from "commander";
import type { FileReport, SourceReport } from "../../engine/local/load/source-loader.ts";
import type { SourceConfig } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { isPostgres, withParameters } from "../../read/postgres/address.ts";
import type { IngestSummary } from "../../service/load/ingest.ts";
import { type CommonFlags, readConfig, withDatabase, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { withReadingOptions } from "../reading-options.ts";
import { renderRun } from "../run-summary.ts";
import { count, number, shorten, table } from "../terminal.ts";

interface Flags extends CommonFlags, SourceConfig {
  readonly source?: string;
  readonly table?: string;
  readonly query?: string;
  readonly enableRowSecurity?: boolean;
  readonly append?: boolean;
  readonly force?: boolean;
  readonly config?: string;
}

const SHOWN_IGNORED = 5;

function threadCount(text: string): number {
  if (/^\d{1,2}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number from 1 to 99.");
}

export function ingestCommand(): Command {
  return withReadingOptions(writingCommand("ingest", "load files and resolve them"))
    .argument("<paths...>", "files, folders, zip archives or postgres:// addresses, or - for standard input")
    .option("--table <name>", "the table or view to read from PostgreSQL")
    .option("--query <sql>", "the query to read from PostgreSQL; it needs --source")
    .option("--enable-row-security", "read from PostgreSQL though its policies may hide rows")
    .option("--source <name>", "one source for all the files (default: each file's name)")
    .option("--append", "only add and update: keep the records that the files lack")
    .option("--max-delete <limit>", "refuse to delete more of a source than this, such as 5% or 200 (default: 50%)")
    .option("--force", "go on even if a file is cut short, has lost a column, or would delete or rename too much")
    .option("--redetect", "detect again which column is which field")
    .option("--threads <number>", "how many threads compute (default: one for each core, up to 6)", threadCount)
    .option("--config <file>", "a JSON configuration, which replaces the stored one")
    .action(async (given: string[], flags: Flags) => {
      if ((flags.table || flags.query) && !given.some(isPostgres))
        throw new FirmgraphError(
          "USAGE",
          "--table and --query go with a postgres:// address. For a workbook, give --sheet.",
        );
      const paths = given.map((path) =>
        withParameters(path, {
          table: flags.table,
          query: flags.query,
          row_security: flags.enableRowSecurity ? "on" : "",
        }),
      );
      const config = flags.config ? readConfig(flags.config) : undefined;
      await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.ingest(paths, { ...flags, config, onProgress })),
        renderIngest,
        true,
      );
    });
}

function renderIngest(summary: IngestSummary): string[] {
  const { sources, records, companies, locations, families, ignored } = summary;
  const shown = ignored
    .slice(0, SHOWN_IGNORED)
    .map(({ rule, value, records }) => `  ${rule} ${value}, on ${count(records, "record")}`);
  return [
    ...sources.flatMap(renderSource),
    ...(ignored.length ? ["Ignored as too common:", ...shown] : []),
    ...(ignored.length > shown.length ? ["  and more, which --json lists"] : []),
    ...renderRun(summary),
    ...(families ? [`${count(families, "family")} of companies, which "firmgraph report families" lists.`] : []),
    `${count(records, "record")}: ${count(companies, "company")}, ${count(locations, "location")}.`,
  ];
}

function renderSource({ source, files, rows, rejects, firstRejects, ...counts }: SourceReport): string[] {
  const outcomes = Object.entries(counts).flatMap(([outcome, value]) => (value ? `${number(value)} ${outcome}` : []));
  return [
    `${source}: ${count(rows, "row")} read: ${[...outcomes, count(rejects, "reject")].join(", ")}`,
    ...files.slice(0, 3).flatMap(renderFile),
    ...(files.length > 3 ? [`  and ${count(files.length - 3, "more file")}`] : []),
    ...firstRejects.slice(0, 3).map(({ file, line, cause }) => `  rejected ${file}, line ${line}: ${cause}`),
    ...(rejects > 3 ? ['  "firmgraph export rejects" lists them all'] : []),
    "",
  ];
}

function renderFile({ file, format, key, columns, otherColumns }: FileReport): string[] {
  const rows = columns.map(({ field, columns: names, constant, unusable }) => [
    field,
    `← ${[...names, ...(constant ? [`"${constant}"`] : [])].join(", ")}${unusable ? `  (${number(unusable)} unusable)` : ""}`,
  ]);
  const others = otherColumns.length ? [["also kept", shorten(otherColumns.join(", "), 90)]] : [];
  return [`  ${file} (${format})`, ...table([["key", `← ${key ?? "the row's content"}`], ...rows, ...others], "    ")];
}
