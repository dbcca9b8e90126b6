// Work on a file that stores nothing. Its uploads are kept apart, so a reviewer's cannot push out one that waits to be loaded.
import { octetInputParser } from "@trpc/server/http";
import { z } from "zod";
import { FORMATS } from "../../write/formats.ts";
import { level, uploadedFile } from "../schemas.ts";
import { reviewer, router } from "../trpc.ts";

const file = uploadedFile.omit({ source: true });
const work = file.extend({ format: z.enum(FORMATS).default("csv"), raw: z.boolean().optional() });
const job = z.object({ id: z.uuid() });

export const files = router({
  upload: reviewer("Keep a file for an hour, to match or deduplicate it")
    .input(octetInputParser)
    .mutation(({ ctx, input }) => ctx.files.save(input as unknown as AsyncIterable<Uint8Array>)),

  profile: reviewer("Describe an uploaded file's columns")
    .input(file)
    .query(({ ctx, input }) =>
      ctx.files.use(input, async (own) => ({ files: await ctx.filer.run("profile", { ...input, file: own }) })),
    ),

  match: reviewer("Start to match an uploaded file")
    .input(work.omit({ key: true }))
    .mutation(({ ctx, input }) =>
      ctx.fileJobs.start((onProgress) =>
        ctx.files.use(input, async (own) => {
          const { id, result } = await ctx.files.make((out) =>
            ctx.filer.run("matchFile", { ...input, file: own, out }, onProgress),
          );
          return { kind: "match", ...result, download: `/export/results/${id}.${input.format}` };
        }),
      ),
    ),

  dedupe: reviewer("Start to deduplicate an uploaded file")
    .input(work.extend({ level: level.optional(), keepRows: z.boolean().optional() }))
    .mutation(({ ctx, input }) =>
      ctx.fileJobs.start((onProgress) =>
        ctx.files.use(input, async (own) => {
          const { id, result } = await ctx.files.make((out) =>
            ctx.filer.run("dedupe", { ...input, file: own, out }, onProgress),
          );
          return { kind: "dedupe", ...result, download: `/export/results/${id}.${input.format}` };
        }),
      ),
    ),

  job: reviewer("The state of a match or a deduplication")
    .input(job)
    .query(({ ctx, input }) => ctx.fileJobs.get(input.id)),
});
