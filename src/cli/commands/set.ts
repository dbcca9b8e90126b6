import { Argument, type Command } from "commander";
import { FIELDS, type Field } from "../../model/fields.ts";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function setCommand(): Command {
  return correctionCommand("set", "set a field of a company or location")
    .argument("<id>")
    .addArgument(new Argument("<field>").choices(FIELDS))
    .argument("<value>", "an empty value clears the field; for an address, L12 takes that location's")
    .action((id: string, field: Field, value: string, flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.setField(id, field, value, options)),
    );
}
