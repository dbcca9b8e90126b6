import { Argument, type Command } from "commander";
import { SHARED_FIELDS, type SharedField } from "../../model/decision.ts";
import { type CorrectionFlags, correct, decisionCommand } from "../correction.ts";

const ALIASES = { domain: "website", number: "registration_number" } as const;

export function ignoreCommand(): Command {
  return decisionCommand("ignore", 'stop using a value, in every record; "report values" lists suspects')
    .addArgument(new Argument("<field>").choices([...SHARED_FIELDS, ...Object.keys(ALIASES)]))
    .argument("<value...>")
    .option("--country <country>", "the country of a phone or a number")
    .action((name: string, words: string[], flags: CorrectionFlags & { country?: string }) => {
      const field = ALIASES[name as keyof typeof ALIASES] ?? (name as SharedField);
      return correct(flags, (firmgraph, options) =>
        firmgraph.ignore(field, words.join(" "), { ...options, country: flags.country }),
      );
    });
}
