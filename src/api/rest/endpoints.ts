// The REST form of each procedure, read off the router.
import type { AnyProcedure } from "@trpc/server";
import { toJSONSchema, ZodType } from "zod";
import { appRouter } from "../router.ts";
import type { Meta } from "../trpc.ts";

export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly maxLength?: number;
  readonly [keyword: string]: unknown;
}

export interface Endpoint extends Meta {
  /** The procedure's: `companies.search`. */
  readonly name: string;
  readonly path: string;
  readonly method: "GET" | "POST";
  /** "bytes" for an upload. */
  readonly input: JsonSchema | "bytes";
}

export const PROCEDURES = appRouter._def.procedures as unknown as Readonly<Record<string, AnyProcedure>>;

const LONGEST_PARAMETER = 1000;

/** An address has no way to say null, and leaves the parameter out. */
export function asParameter(schema: JsonSchema): JsonSchema {
  const options = schema.anyOf?.filter(({ type }) => type !== "null");
  return options?.length === 1 ? options[0] : schema;
}

function fitsInAddress({ properties }: JsonSchema): boolean {
  return Object.values(properties ?? {})
    .map(asParameter)
    .every(
      ({ type, maxLength = 0 }) =>
        ["string", "number", "integer", "boolean"].includes(type as string) && maxLength <= LONGEST_PARAMETER,
    );
}

function inputOf(parser: unknown): Endpoint["input"] {
  if (parser === undefined) return {};
  if (!(parser instanceof ZodType)) return "bytes";
  const { $schema: _, ...schema } = toJSONSchema(parser, { io: "input" });
  return schema as JsonSchema;
}

/** A subscription has no form here: its state can be polled. */
export const ENDPOINTS: readonly Endpoint[] = Object.entries(PROCEDURES).flatMap(([name, { _def }]) => {
  if (_def.type === "subscription") return [];
  const input = inputOf(_def.inputs[0]);
  const method = _def.type === "query" && input !== "bytes" && fitsInAddress(input) ? "GET" : "POST";
  return { ...(_def.meta as Meta), name, path: `/api/${name.replaceAll(".", "/")}`, method, input };
});
