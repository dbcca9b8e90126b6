// A user's `match.weights` may have been written, or trained, for an earlier release.
import type { MatchConfig } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import retired from "../data/retired-findings.json" with { type: "json" };
import { NOMINAL_WEIGHTS } from "./model.ts";

const SHOWN_FINDINGS = 3;

function strayFindings({ weights }: MatchConfig): string[] {
  return Object.keys(weights).filter((name) => !Object.hasOwn(NOMINAL_WEIGHTS, name));
}

/** Refuses a misspelt finding. One that a release had, or that is stored already, only gets a warning. */
export function requireKnownFindings(given: MatchConfig, stored: MatchConfig): void {
  const unknown = strayFindings(given).find(
    (name) => !retired.findings.includes(name) && !Object.hasOwn(stored.weights, name),
  );
  if (unknown === undefined) return;
  throw new FirmgraphError(
    "BAD_CONFIG",
    `match.weights names "${unknown}", which no rule finds. The edges export shows the findings' names.`,
  );
}

export function weightWarnings(config: MatchConfig): string[] {
  const stray = strayFindings(config);
  if (!stray.length) return [];
  const more = stray.length > SHOWN_FINDINGS ? ` and ${stray.length - SHOWN_FINDINGS} more` : "";
  return [
    `match.weights names findings that no rule makes any more, which were passed over: ${stray.slice(0, SHOWN_FINDINGS).join(", ")}${more}. ` +
      'Take them out of the configuration. If they came from training, run "firmgraph train --apply" again.',
  ];
}

export function withoutStrayFindings(config: MatchConfig): MatchConfig["weights"] {
  const stray = strayFindings(config);
  return Object.fromEntries(Object.entries(config.weights).filter(([name]) => !stray.includes(name)));
}
