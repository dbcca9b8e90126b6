import type { Command } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function splitCommand(): Command {
  return correctionCommand(
    "split",
    "take records out of their company, together, as a new one",
    "take companies out of their family",
  )
    .argument("<records...>", "source:key, or a location for all its records; with --family, companies")
    .action((records: string[], flags: CorrectionFlags) =>
      correct(flags, (firmgraph, options) => firmgraph.split(records, options)),
    );
}
