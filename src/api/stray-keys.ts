import { ZodArray, ZodDefault, ZodDiscriminatedUnion, ZodObject, ZodOptional, type ZodType } from "zod";
import { strayKeyWarnings } from "../service/query/stray-keys.ts";

/** tRPC's own helpers for infinite queries add this to any input. */
const ADDED_BY_CLIENTS = ["direction"];
const MOST_WARNINGS = 10;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Warnings of the keys, at any depth, that a schema drops from an input which it accepts. */
export function strayKeysOf(schema: unknown, input: unknown): string[] {
  if (schema instanceof ZodDefault || schema instanceof ZodOptional) return strayKeysOf(schema.unwrap(), input);
  if (schema instanceof ZodArray && Array.isArray(input))
    return [...new Set(input.flatMap((item) => strayKeysOf(schema.element, item)))].slice(0, MOST_WARNINGS);
  if (schema instanceof ZodDiscriminatedUnion)
    return strayKeysOf(
      (schema.options as ZodType[]).find((option) => option.safeParse(input).success),
      input,
    );
  if (!isPlainObject(input) || (schema !== undefined && !(schema instanceof ZodObject))) return [];
  const shape = Object.entries(schema?.shape ?? {});
  const own = Object.entries(input).filter(([key]) => !ADDED_BY_CLIENTS.includes(key));
  return [
    ...strayKeyWarnings(
      Object.fromEntries(own),
      shape.map(([key]) => key),
    ),
    ...shape.flatMap(([key, inner]) => strayKeysOf(inner, input[key])),
  ];
}
