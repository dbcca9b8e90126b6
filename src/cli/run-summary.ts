import type { RunSummary } from "../service/run.ts";
import { CHANGE_KINDS, type Tally } from "../store/changes.ts";
import { number } from "./terminal.ts";

export function describeTally(tally: Tally["company"]): string {
  return (
    CHANGE_KINDS.flatMap((kind) => (tally[kind] ? `${number(tally[kind])} ${kind}` : [])).join(", ") || "no change"
  );
}

/** What a write did to companies and locations. */
export function renderRun({ changes, rebuilt, run }: RunSummary): string[] {
  return [
    `Companies: ${describeTally(changes.company)}. Locations: ${describeTally(changes.location)}.`,
    ...(rebuilt ? ["Every record was resolved again."] : []),
    ...(run === null ? ["This was a dry run: nothing was changed."] : []),
  ];
}
