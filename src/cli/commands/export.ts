import { Argument, type Command } from "commander";
import { FirmgraphError } from "../../model/errors.ts";
import { isPostgres, withParameters } from "../../read/postgres/address.ts";
import { EXPORTS, type ExportName, type ExportOptions } from "../../service/export/export.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";
import type { SurvivorFlags } from "../sheet-output.ts";
import { formatOf, levelOf, withOutputOptions, withSurvivorOptions } from "../sheet-output.ts";
import { printable } from "../terminal.ts";

interface Flags extends CommonFlags, ExportOptions, SurvivorFlags {
  readonly out?: string;
  readonly table?: string;
  readonly schema?: string;
}

export function exportCommand(): Command {
  return withSurvivorOptions(
    withOutputOptions(
      command("export", "write a table of the result, a source's rows with their ids or deduplicated, or the graph"),
    ),
  )
    .addArgument(new Argument("<table...>", "one, or for PostgreSQL several").choices(EXPORTS))
    .option("--split-by <column>", "write one file for each value of a column")
    .option("--source <name>", "for records and deduplicated: whose rows")
    .option("--table <name>", "the name in PostgreSQL (default: the export's own)")
    .option("--schema <name>", "the schema in PostgreSQL (default: the user's own)")
    .option("--force", "replace a table in PostgreSQL that firmgraph did not write")
    .action(async (names: ExportName[], flags: Flags) => {
      const { table, schema, force, out } = flags;
      if ((table || schema || force) && !isPostgres(out))
        throw new FirmgraphError("USAGE", "--table, --schema and --force go with --out postgres://…");
      const destination = out ? withParameters(out, { table, schema }) : process.stdout;
      const format = names.includes("graph") ? flags.format : formatOf(flags);
      await withDatabase(
        flags,
        async (firmgraph) => {
          const files = await firmgraph.export(names, destination, {
            ...flags,
            format,
            level: levelOf(flags),
            onWarning: (warning) => process.stderr.write(`Warning: ${printable(warning)}\n`),
          });
          return out && (flags.json || flags.splitBy || isPostgres(out)) ? { files } : undefined;
        },
        (written) => written?.files ?? [],
      );
    });
}
