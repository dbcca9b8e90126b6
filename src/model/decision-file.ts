import { z } from "zod";
import type { Alias, DecisionKind, ValueDecisions } from "./decision.ts";
import { type FieldValue, SHARED_FIELDS } from "./decision.ts";
import { FirmgraphError } from "./errors.ts";
import { FIELDS } from "./fields.ts";
import { ALL_LEVELS, LEVELS } from "./group.ts";
import { formatRef } from "./record.ts";

const level = z.enum(LEVELS);
const decisionSchema = z
  .object({
    uuid: z.string().min(1),
    kind: z.enum(["merge", "split", "confirm", "reject", "set", "parent", "ignore", "alias"]),
    level: z.enum(ALL_LEVELS),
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
    /** Side 1 also has that of an earlier decision, but for the records in `except`, each as `source:key`. */
    rest: z.object({ of: z.string(), except: z.array(z.string()) }).optional(),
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
  .refine(({ kind, value, along }) => kind !== "alias" || Boolean(value && along?.name), "an alias needs two names")
  .refine(({ kind, level }) => kind !== (level === "family" ? "set" : "parent"), "that kind cannot have that level");
const fileSchema = z.object({
  format: z.literal("firmgraph-decisions"),
  /** 2 only if some decision has a `rest`. */
  version: z.literal([1, 2]),
  decisions: z.array(decisionSchema),
});

/** Decisions in a form that does not depend on one database's ids. */
export type DecisionFile = z.infer<typeof fileSchema>;

export type NamedRecord = DecisionFile["decisions"][number]["records"][number];

/** Of so many records, a side 1 is not written out again for each decision. */
export const LARGE_SIDE = 500;

/** Each decision comes with all its `records`, and no `rest`. */
export function parseDecisionFile(input: unknown): DecisionFile {
  const parsed = fileSchema.safeParse(input);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new FirmgraphError(
      "BAD_INPUT",
      `This is not a file of decisions (${path.join(".") || "top level"}: ${message}). Make one with "firmgraph decisions export".`,
    );
  }
  const sides = new Map<string, NamedRecord[]>();
  const decisions = parsed.data.decisions.map(({ rest, ...decision }) => {
    const [shared, except] = [rest ? sides.get(rest.of) : [], new Set(rest?.except)];
    if (!shared)
      throw new FirmgraphError(
        "BAD_INPUT",
        `This file of decisions lacks the decision ${rest?.of}, which a later one builds on. Export it again.`,
      );
    const records = decision.records.concat(shared.filter((record) => !except.has(formatRef(record))));
    sides.set(
      decision.uuid,
      records.filter(({ side }) => side === 1),
    );
    return { ...decision, records };
  });
  return { ...parsed.data, decisions };
}

/** Writes each large side 1 as its difference from an earlier one, since every split from a chain names all its stores. */
export class SideSharer {
  private readonly latest: { uuid: string; refs: ReadonlySet<string> }[] = [];

  share(uuid: string, records: NamedRecord[]): Pick<DecisionFile["decisions"][number], "records" | "rest"> {
    const stayers = records.filter(({ side }) => side === 1);
    if (stayers.length < LARGE_SIDE) return { records };
    const refs = new Set(stayers.map(formatRef));
    const at = this.latest.findIndex(
      (earlier) => [...refs].filter((ref) => earlier.refs.has(ref)).length * 2 > earlier.refs.size,
    );
    const base = this.latest[at];
    this.latest[base ? at : this.latest.length] = { uuid, refs };
    if (!base) return { records };
    return {
      records: records.filter((record) => record.side !== 1 || !base.refs.has(formatRef(record))),
      rest: { of: base.uuid, except: [...base.refs].filter((ref) => !refs.has(ref)) },
    };
  }
}

/** A row with no id that was edited kept its key where it was decided on. Loaded afresh, it has the key of its content. */
export function presentKey(
  { key, contentKey }: { readonly key: string; readonly contentKey?: string | null },
  exists: (key: string) => boolean,
): string {
  return contentKey && (exists(contentKey) || !exists(key)) ? contentKey : key;
}

export function valueDecisionsIn(decisions: DecisionFile["decisions"]): ValueDecisions {
  const inForce = (wanted: DecisionKind): DecisionFile["decisions"] =>
    decisions.filter(({ kind, undoneAt }) => kind === wanted && !undoneAt);
  return {
    ignored: inForce("ignore").map(({ field, value }) => ({ field, value }) as FieldValue),
    aliases: inForce("alias").map(({ value, along }) => [value, along?.name] as Alias),
  };
}
