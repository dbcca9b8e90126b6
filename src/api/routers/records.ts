import { z } from "zod";
import { looseRecordSchema } from "../../service/load/loose-record.ts";
import { findRecord } from "../../service/query/find.ts";
import { matchRecords } from "../../service/query/match.ts";
import { viewRecord } from "../../service/query/views.ts";
import { why } from "../../service/query/why.ts";
import { MAX_MATCHED_RECORDS, MAX_WRITTEN_RECORDS } from "../limits.ts";
import { reference, sourceName, text } from "../schemas.ts";
import { admin, reader, router } from "../trpc.ts";

const dryRun = z.boolean().optional();
const recordInput = z.object({ key: text.optional(), values: looseRecordSchema });

export const records = router({
  get: reader("A record's fields, raw row and groups")
    .input(z.object({ record: reference }))
    .query(({ ctx, input }) => ctx.read((workspace) => viewRecord(workspace, findRecord(workspace, input.record)))),

  why: reader("Why two things are together, or apart")
    .input(z.object({ a: reference, b: reference }))
    .query(({ ctx, input }) => ctx.read((workspace) => why(workspace, input.a, input.b))),

  upsert: admin("Add records, or replace them whole")
    .input(z.object({ source: sourceName, records: z.array(recordInput).min(1).max(MAX_WRITTEN_RECORDS), dryRun }))
    .mutation(({ ctx, input }) => ctx.writer.run("upsert", { ...input, author: ctx.caller.name })),

  delete: admin("Delete records")
    .input(z.object({ records: z.array(reference).min(1).max(MAX_WRITTEN_RECORDS), dryRun }))
    .mutation(({ ctx, input }) => ctx.writer.run("delete", { ...input, author: ctx.caller.name })),

  erase: admin("Delete records with every trace of them, and keep their rows out")
    .input(
      z.object({ records: z.array(reference).min(1).max(MAX_WRITTEN_RECORDS), allow: z.boolean().optional(), dryRun }),
    )
    .mutation(({ ctx, input }) => ctx.writer.run("erase", { ...input, author: ctx.caller.name })),
});

export const match = reader("Rank the companies and locations that some records could belong to")
  .input(
    z.object({
      records: z.array(looseRecordSchema).min(1).max(MAX_MATCHED_RECORDS),
      limit: z.number().int().min(1).max(20).default(5),
    }),
  )
  .query(({ ctx, input }) =>
    input.records.length > 1
      ? ctx.matcher.run("match", input)
      : ctx.read((workspace) => matchRecords(workspace, input.records, input.limit)),
  );
