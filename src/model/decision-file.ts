import { z } from "zod";
import { type FieldValue, SHARED_FIELDS } from "./decision.ts";
import { FirmgraphError } from "./errors.ts";
import { TIERS } from "./family.ts";
import { FIELDS } from "./fields.ts";
import { LEVELS } from "./group.ts";

const level = z.enum(LEVELS);
const decisionSchema = z
  .object({
    uuid: z.string().min(1),
    kind: z.enum(["merge", "split", "confirm", "reject", "set", "parent", "ignore"]),
    level: z.enum(TIERS),
    together: level.nullable(),
    apart: level.nullable(),
    field: z.enum(FIELDS).nullable(),
    value: z.string().nullable(),
    along: z.partialRecord(z.enum(FIELDS), z.string()).optional(),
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
    ({ kind, field, value }) =>
      kind !== "ignore" || (SHARED_FIELDS.some((shared) => shared === field) && Boolean(value)),
    "that field, or no value, cannot be ignored",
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

export function parseDecisionFile(input: unknown): DecisionFile {
  const parsed = fileSchema.safeParse(input);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new FirmgraphError(
      "BAD_INPUT",
      `This is not a file of decisions (${path.join(".") || "top level"}: ${message}). Make one with "firmgraph decisions export".`,
    );
  }
  return parsed.data;
}

/** A row with no id that was edited kept its key where it was decided on. Loaded afresh, it has the key of its content. */
export function presentKey(
  { key, contentKey }: { readonly key: string; readonly contentKey?: string | null },
  exists: (key: string) => boolean,
): string {
  return contentKey && (exists(contentKey) || !exists(key)) ? contentKey : key;
}

export function ignoredIn(decisions: DecisionFile["decisions"]): FieldValue[] {
  return decisions.flatMap(({ kind, undoneAt, field, value }) =>
    kind === "ignore" && !undoneAt ? ({ field, value } as FieldValue) : [],
  );
}
