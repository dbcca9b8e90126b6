import { z } from "zod";
import { sourceSchema } from "../model/config.ts";
import { ALL_LEVELS, LEVELS } from "../model/group.ts";
import { DECIMAL_MARKS } from "../normalize/amount.ts";
import { MAX_PAGE_SIZE } from "../service/query/page.ts";
import { MAX_QUERY_LENGTH } from "../service/query/search.ts";

export const text = z.string().min(1).max(700);
export const reference = text.describe("An id such as C12 or L12, or a record as source:key");
export const sourceName = z.string().min(1).max(100);
export const flag = z.boolean().optional();
export const basedOn = z
  .number()
  .int()
  .min(0)
  .optional()
  .describe("From a dry run: refuse if the database has changed since");
export const job = z.object({ id: z.uuid() });
export const level = z.enum(LEVELS);
export const anyLevel = z.enum(ALL_LEVELS);
export const limit = z.number().int().min(1).max(MAX_PAGE_SIZE).optional();
export const page = z.object({ cursor: z.string().max(20).nullish(), limit });

export const filter = z.string().max(MAX_QUERY_LENGTH).optional();
const size = z.number().int().min(0).optional();

export const searchSchema = z.object({
  query: filter,
  country: filter,
  city: filter,
  category: filter,
  source: filter,
  minRecords: size,
  maxRecords: size,
  minLocations: size,
  maxLocations: size,
});

/** An uploaded file and how to read it. `fileName` is only a label: it names the source, and no path on the server. */
export const uploadedFile = z.object({
  upload: z.uuid(),
  fileName: z.string().min(1).max(255),
  source: sourceName.optional(),
  ...sourceSchema.shape,
});

const columns = z.array(z.string().min(1).max(300)).max(20).optional();

export const survivorSchema = z.object({
  level: anyLevel.optional(),
  keepRows: flag,
  plan: flag,
  survivor: columns,
  sum: columns,
  decimal: z.enum(DECIMAL_MARKS).optional(),
});
