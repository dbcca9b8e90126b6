import { type Command, InvalidArgumentError } from "commander";
import { parseRef, type RecordRef } from "../../model/record.ts";
import { assignments, type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderRun } from "../run-summary.ts";

function recordRef(text: string): RecordRef {
  const ref = parseRef(text);
  if (ref?.key) return ref;
  throw new InvalidArgumentError("Write it as source:key.");
}

export function upsertCommand(): Command {
  return writingCommand("upsert", "add one record, or replace it whole")
    .argument("<record>", "source:key", recordRef)
    .argument("<column=value...>", "its values", assignments)
    .action(async ({ source, key }: RecordRef, values: Record<string, string>, flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.upsert(source, [{ key, values }], options)),
        (summary) => [
          ...summary.records.map(
            ({ ref, companyId, locationId }) => `${ref} is in company ${companyId}, location ${locationId}.`,
          ),
          ...renderRun(summary),
        ],
        true,
      );
    });
}
