// A few cases of what a run has done, for a dry run to show before it is taken back.
import { formatId } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { regroupingsAfter } from "../../store/feed.ts";
import { readGroup } from "../../store/groups.ts";
import { someWritten } from "../../store/record-versions.ts";
import type { Run } from "../../store/runs.ts";
import { inWords, recordChange } from "./in-words.ts";

export interface Example {
  readonly kind: "updated" | "deleted" | "merged" | "split";
  readonly text: string;
}

const OF_EACH_KIND = 3;
const SHOWN_VALUES = 3;

const quoted = (text: string): string => JSON.stringify(text.length > 50 ? `${text.slice(0, 49)}…` : text);

/** `cursor` is the last change before the run. */
export function examplesOf(connection: Connection, run: Pick<Run, "id" | "kind">, cursor: number): Example[] {
  const ofRecords = (["updated", "deleted"] as const).flatMap((kind) =>
    someWritten(connection, run.id, kind, OF_EACH_KIND).map((record) => {
      const { ref, values } = recordChange(connection, record, run.id);
      const shown = values
        .slice(0, SHOWN_VALUES)
        .map(({ field, from, to }) => `${field} ${quoted(from)} → ${quoted(to)}`);
      return { kind, text: `${ref}${shown.length ? `: ${shown.join(", ")}` : ""}` };
    }),
  );
  const label = (id: number, name = readGroup(connection, "company", id)?.values.name): string =>
    `${formatId("company", id)}${name ? ` ${quoted(name)}` : ""}`;
  const ofCompanies = (["merged", "split"] as const).flatMap((kind) =>
    regroupingsAfter(connection, cursor, OF_EACH_KIND, kind).map((change) => {
      const [own, other] = [label(change.entityId, change.detail.name), label(change.otherId as number)];
      const { reason } = inWords(connection, change, run);
      return {
        kind,
        text: `${kind === "merged" ? `${own} into ${other}` : `${other} from ${own}`}${reason ? `: ${reason}` : ""}`,
      };
    }),
  );
  return [...ofRecords, ...ofCompanies];
}
