import { z } from "zod";
import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { TIERS } from "../../model/family.ts";
import { FIELDS } from "../../model/fields.ts";
import { LEVELS } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import {
  clashingDecisions,
  findDecisionId,
  insertDecision,
  lastDecisionId,
  listDecisions,
  markUndone,
  recordsNamedBy,
  setSupersedes,
} from "../../store/decisions.ts";
import { findRecordId } from "../../store/records.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { noteDecision } from "./decide.ts";
import { contradiction, requireDecision } from "./log.ts";

const level = z.enum(LEVELS);
const decisionSchema = z
  .object({
    uuid: z.string().min(1),
    kind: z.enum(["merge", "split", "confirm", "reject", "set", "parent"]),
    level: z.enum(TIERS),
    together: level.nullable(),
    apart: level.nullable(),
    field: z.enum(FIELDS).nullable(),
    value: z.string().nullable(),
    summary: z.string(),
    author: z.string(),
    note: z.string(),
    createdAt: z.iso.datetime(),
    supersedes: z.array(z.string()),
    undoneAt: z.iso.datetime().nullable(),
    undoneBy: z.string().nullable(),
    records: z.array(
      z.object({ source: z.string(), key: z.string(), side: z.literal([0, 1, 2]), contentKey: z.string().nullish() }),
    ),
  })
  .refine(
    ({ kind, field, value }) => kind !== "set" || (field !== null && value !== null),
    "a set needs a field and a value",
  )
  .refine(
    ({ kind, level: tier }) => kind !== (tier === "family" ? "set" : "parent"),
    "that kind cannot have that level",
  );
const fileSchema = z.object({
  format: z.literal("firmgraph-decisions"),
  version: z.literal(1),
  decisions: z.array(decisionSchema),
});

/** Decisions in a form that does not depend on one database's ids. */
export type DecisionFile = z.infer<typeof fileSchema>;

export interface ImportSummary extends RunSummary {
  readonly imported: number;
  /** Decisions that the database had already. */
  readonly known: number;
  /** Records that the decisions name and the database lacks. The decisions hold for them once they are loaded. */
  readonly missingRecords: number;
}

export function exportDecisions(connection: Connection): DecisionFile {
  const stored = listDecisions(connection, 0, -1).reverse();
  const uuids = new Map(stored.map(({ id, uuid }) => [id, uuid]));
  const decisions = stored.map(({ id, supersedes, ...decision }) => ({
    ...decision,
    supersedes: supersedes.map((earlier) => uuids.get(earlier) as string),
    records: recordsNamedBy(connection, id).map(({ contentKey, ...record }) =>
      contentKey ? { ...record, contentKey } : record,
    ),
  }));
  return { format: "firmgraph-decisions", version: 1, decisions };
}

export function importDecisions(
  connection: Connection,
  input: unknown,
  options: WriteOptions & { supersede?: boolean },
): Promise<ImportSummary> {
  const parsed = fileSchema.safeParse(input);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new FirmgraphError(
      "BAD_INPUT",
      `This is not a file of decisions (${path.join(".") || "top level"}: ${message}). Make one with "firmgraph decisions export".`,
    );
  }
  return runTask(
    connection,
    {
      kind: "import",
      decides: true,
      write: (_, changes) => importAll(connection, parsed.data, options.supersede === true, changes),
      describe: ({ imported }) => `${imported} decisions`,
      report: (_, counts) => counts,
    },
    options,
  );
}

function importAll(
  connection: Connection,
  { decisions }: DecisionFile,
  supersede: boolean,
  changes: ChangeSet,
): Omit<ImportSummary, keyof RunSummary> {
  const lastOwn = lastDecisionId(connection);
  const inFile = new Set(decisions.map(({ uuid }) => findDecisionId(connection, uuid)));
  const missing = new Set<string>();
  let imported = 0;
  for (const { records, ...decision } of decisions) {
    const known = findDecisionId(connection, decision.uuid);
    if (known) {
      if (!decision.undoneAt || requireDecision(connection, known).undoneAt) continue;
      markUndone(connection, known, decision.undoneAt, decision.undoneBy ?? "");
      noteDecision(connection, { ...decision, id: known }, changes);
      continue;
    }
    // A row with no id that was edited kept its key there, and has the key of its content in a rebuilt database.
    const local = records.map(({ source, key, side, contentKey }) => {
      const found = [contentKey, key].find(
        (candidate) => candidate && findRecordId(connection, { source, key: candidate }),
      );
      if (!found) missing.add(`${source}:${key}`);
      return { source, key: found ?? contentKey ?? key, side };
    });
    const supersedes = decision.supersedes.flatMap((uuid) => findDecisionId(connection, uuid) ?? []);
    const id = insertDecision(connection, { ...decision, supersedes }, local);
    imported++;
    if (decision.undoneAt) continue;
    const earlier = clashingDecisions(connection, id, lastOwn).filter((other) => !inFile.has(other));
    if (earlier.length && !supersede) throw contradiction(connection, `"${decision.summary}"`, earlier);
    if (earlier.length) setSupersedes(connection, id, [...supersedes, ...earlier]);
    noteDecision(connection, { ...decision, id }, changes);
  }
  return { imported, known: decisions.length - imported, missingRecords: missing.size };
}
