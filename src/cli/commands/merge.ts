import type { Command } from "commander";
import { type CorrectionFlags, correct, correctionCommand } from "../correction.ts";

export function mergeCommand(): Command {
  return correctionCommand("merge", "make several companies one", "join them, or their families, as one family")
    .argument("<ids...>", "ids, or records of the companies")
    .action((ids: string[], flags: CorrectionFlags) =>
      // Nobody who merges two locations by their ids means their whole companies.
      correct({ ...flags, location: flags.location ?? ids.every((id) => /^L\d+$/i.test(id)) }, (firmgraph, options) =>
        firmgraph.merge(ids, options),
      ),
    );
}
