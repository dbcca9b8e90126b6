import { type Command, InvalidArgumentError, Option } from "commander";
import { isRecordField, RECORD_FIELDS } from "../model/fields.ts";
import { DATE_ORDERS } from "../model/record.ts";
import { assignments } from "./command.ts";

function fieldAssignments(text: string, known?: Record<string, string>): Record<string, string> {
  const all = assignments(text, known);
  if (Object.keys(all).every(isRecordField)) return all;
  throw new InvalidArgumentError(`The fields are: ${RECORD_FIELDS.join(", ")}.`);
}

/** Naming a field twice gives it two columns. */
function columnAssignments(text: string, known: Record<string, string[]> = {}): Record<string, string[]> {
  const [[field, column]] = Object.entries(fieldAssignments(text));
  return { ...known, [field]: [...(known[field] ?? []), column] };
}

function grade(text: string): number {
  if (/^[1-5]$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 5.");
}

/** The flags that say what form a file has. */
export function withFormatOptions(command: Command): Command {
  return command
    .option("--delimiter <character>", "the delimiter, if it is detected wrongly", (text) =>
      /^(tab|\\t)$/.test(text) ? "\t" : text,
    )
    .addOption(new Option("--dates <order>", "how to read a date such as 01/02/2024").choices(DATE_ORDERS))
    .option("--sheet <name>", "the sheet of a workbook, or the key of a list in JSON")
    .option("--encoding <name>", "the encoding, such as windows-1250");
}

/** The flags that say which column is which field, too. */
export function withMappingOptions(command: Command): Command {
  return withFormatOptions(command)
    .option("--map <field=column>", "take a field from a column; FIELD= ignores the field", columnAssignments)
    .option("--set <field=value>", "give a field to rows that have none", fieldAssignments)
    .option("--tidiness <grade>", "from 1, a ledger that misspells names, to 5, a register (default: as found)", grade);
}

/** The flags that say how a file is read. */
export function withReadingOptions(command: Command): Command {
  return withMappingOptions(command)
    .option("--key <column>", "the column that identifies a row")
    .option("--unique", "each row of the source is a different company, as in a register")
    .option("--no-unique", "take that back");
}
