// The two kinds of request that the endpoint itself takes. Each is JSON in a form's field.

import { prettifyError, type ZodType, z } from "zod";
import { FirmgraphError } from "../../model/errors.ts";
import { isRecordField } from "../../model/fields.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import { parseJson } from "../../read/json-text.ts";
import type { Query } from "../../service/reconcile/candidates.ts";
import { MAX_CANDIDATES } from "../../service/reconcile/candidates.ts";
import { requireProperty } from "../../service/reconcile/properties.ts";
import { MAX_EXTENDED_IDS, MAX_RECONCILED_QUERIES } from "../limits.ts";

const DEFAULT_CANDIDATES = 5;

const LONGEST_TEXT = 10_000;

/** One cell that holds an essay must not fail the other queries of its batch. */
const text = z.string().transform((whole) => whole.slice(0, LONGEST_TEXT));
/** A cell that was reconciled itself comes as an entity. */
const value = z.union([text, z.number(), z.boolean(), z.null(), z.object({ id: text, name: text.optional() })]);
const query = z.object({
  query: text.nullish(),
  type: z.union([text, z.array(text)]).nullish(),
  limit: z.number().min(0).nullish(),
  properties: z
    .array(z.object({ pid: text, v: z.union([value, z.array(value).transform((all) => all.slice(0, 100))]) }))
    .max(100)
    .nullish(),
});
const extension = z.object({
  ids: z.array(text).max(MAX_EXTENDED_IDS),
  properties: z.array(z.object({ id: text })).max(100),
});

function parse<T>(schema: ZodType<T>, json: string, field: string): T {
  const parsed = schema.safeParse(parseJson(json));
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.slice(0, 3);
  throw new FirmgraphError(
    issues.some(({ code }) => code === "too_big") ? "TOO_LARGE" : "BAD_INPUT",
    `"${field}" must be JSON as in version 0.2 of the Reconciliation API. ${prettifyError({ issues })}`,
  );
}

/** Companies, unless only locations are asked for. */
export function levelOf(type: string | readonly string[] | null | undefined): Level {
  const types = [type ?? []].flat().filter(Boolean);
  const level = types.length ? LEVELS.find((each) => types.includes(each)) : "company";
  if (level) return level;
  throw new FirmgraphError("BAD_INPUT", 'There is no such type. Use "company" or "location".');
}

function queryOf({ query: name, type, limit, properties }: z.infer<typeof query>): Query {
  const values: Record<string, string[]> = {};
  const relatives: Record<string, string[]> = {};
  for (const { pid, v } of properties ?? []) {
    if (!isRecordField(pid)) {
      requireProperty(pid);
      const ids = [v].flat().map((each) => String((typeof each === "object" ? each?.id : each) ?? "").trim());
      relatives[pid] = [...(relatives[pid] ?? []), ...ids.filter(Boolean)];
      continue;
    }
    const texts = [v].flat().map((each) => String((typeof each === "object" ? (each?.name ?? each?.id) : each) ?? ""));
    values[pid] = [...(values[pid] ?? []), ...texts.filter(Boolean)];
  }
  const most = Math.min(Math.ceil(limit || DEFAULT_CANDIDATES), MAX_CANDIDATES);
  return { level: levelOf(type), text: name?.trim() ?? "", values, relatives, limit: most };
}

/** Each query with its key. */
export function parseQueries(json: string): [string, Query][] {
  const entries = Object.entries(parse(z.record(z.string(), query), json, "queries"));
  if (entries.length <= MAX_RECONCILED_QUERIES) return entries.map(([key, each]) => [key, queryOf(each)]);
  throw new FirmgraphError("TOO_LARGE", `A batch is at most ${MAX_RECONCILED_QUERIES} queries. Send smaller ones.`);
}

export function parseExtension(json: string): { ids: string[]; properties: string[] } {
  const { ids, properties } = parse(extension, json, "extend");
  return { ids, properties: properties.map(({ id }) => id) };
}
