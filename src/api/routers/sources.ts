import { octetInputParser } from "@trpc/server/http";
import { z } from "zod";
import { requireSource } from "../../service/load/edit.ts";
import { inspect } from "../../service/load/inspect.ts";
import { rejectList, sourceList } from "../../service/query/statistics.ts";
import { layoutsOfSource } from "../../store/sources.ts";
import { basedOn, flag, job, page, sourceName, uploadedFile } from "../schemas.ts";
import { admin, reader, router } from "../trpc.ts";

const maxDelete = z.union([z.number().min(0), z.string().max(20)]);
const column = z.string().max(200).optional();

export const sources = router({
  list: reader("The sources")
    .input(page.default({}))
    .query(({ ctx, input }) => ctx.read(({ connection }) => sourceList(connection, input))),

  columns: reader("The names of a source's own columns")
    .input(z.object({ source: sourceName }))
    .query(({ ctx, input }) =>
      ctx.read(({ connection }) => {
        const layouts = layoutsOfSource(connection, requireSource(connection, input.source).id);
        return { items: [...new Set(layouts.flatMap(({ columns }) => columns))] };
      }),
    ),

  rejects: reader("A source's rejected rows")
    .input(page.extend({ source: sourceName }))
    .query(({ ctx, input }) => ctx.read(({ connection }) => rejectList(connection, input.source, input))),

  remove: admin("Delete a source")
    .input(z.object({ source: sourceName, dryRun: flag }))
    .mutation(({ ctx, input }) => ctx.writer.run("removeSource", { ...input, author: ctx.caller.name })),
});

export const uploads = router({
  create: admin("Keep a file for an hour, to load it")
    .input(octetInputParser)
    .mutation(({ ctx, input }) => ctx.uploads.save(input as unknown as AsyncIterable<Uint8Array>)),

  attach: admin("Attach an uploaded table of facts or links")
    .input(
      uploadedFile.omit({ key: true, map: true, set: true }).extend({
        ...{ name: column, record: column, actor: column, text: column, time: column, rating: column },
        ...{ from: column, to: column, dryRun: flag },
      }),
    )
    .mutation(({ ctx, input }) => ctx.uploads.use(input, (file) => ctx.writer.run("attach", { ...input, file }))),

  inspect: admin("How an uploaded file would be read")
    .input(uploadedFile)
    .query(({ ctx, input }) => ctx.uploads.use(input, (file) => inspect(ctx.connection, file, input))),
});

export const jobs = router({
  start: admin("Start to load an uploaded file")
    .input(
      uploadedFile.extend({
        append: flag,
        force: flag,
        maxDelete: maxDelete.optional(),
        redetect: flag,
        dryRun: flag,
        basedOn,
      }),
    )
    .mutation(({ ctx, input }) =>
      ctx.jobs.start(
        (onProgress) =>
          ctx.uploads.use(input, (file) =>
            ctx.writer.run("ingest", { ...input, file, author: ctx.caller.name }, onProgress),
          ),
        input.dryRun ? undefined : input.fileName,
      ),
    ),

  running: admin("The loads that have not ended").query(({ ctx }) => ({ items: ctx.jobs.running() })),

  get: admin("The state of a load")
    .input(job)
    .query(({ ctx, input }) => ctx.jobs.get(input.id)),

  watch: admin("Follow a load")
    .input(job)
    .subscription(({ ctx, input, signal }) => ctx.jobs.watch(ctx.jobs.get(input.id).id, signal)),
});
