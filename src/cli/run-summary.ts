import type { HistoryEntry } from "../service/history/feed.ts";
import type { DeleteSummary } from "../service/load/edit.ts";
import type { RunSummary } from "../service/run.ts";
import { CHANGE_KINDS, type Tally } from "../store/changes.ts";
import { count, number, shorten, table } from "./terminal.ts";

export function describeTally(tally: Tally["company"]): string {
  return (
    CHANGE_KINDS.flatMap((kind) => (tally[kind] ? `${number(tally[kind])} ${kind}` : [])).join(", ") || "no change"
  );
}

/** What a write did to companies and locations. */
export function renderRun({ changes, rebuilt, run, warnings, examples = [] }: RunSummary): string[] {
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    `Companies: ${describeTally(changes.company)}. Locations: ${describeTally(changes.location)}.`,
    ...(rebuilt ? ["Every record was resolved again."] : []),
    ...(examples.length
      ? [
          "For example:",
          ...table(
            examples.map(({ kind, text }) => [kind, text]),
            "  ",
          ),
        ]
      : []),
    ...(run === null ? ["This was a dry run: nothing was changed."] : []),
  ];
}

export function renderDeletion(summary: DeleteSummary): string[] {
  return [`${count(summary.deleted, "record")} deleted.`, ...renderRun(summary)];
}

export function describeEvent({
  kind,
  id,
  otherId,
  fields,
}: Pick<HistoryEntry, "kind" | "id" | "otherId" | "fields">): string {
  if (kind === "merged") return `${id} merged into ${otherId}`;
  if (kind === "split") return `${id} lost records to ${otherId}`;
  return `${id} ${kind}${fields.length ? ` (${shorten(fields.join(", "), 50)})` : ""}`;
}
