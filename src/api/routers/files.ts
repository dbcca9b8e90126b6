// Work on a file that stores nothing. Its uploads are kept apart, so a reviewer's cannot push out one that waits to be loaded.

import { octetInputParser } from "@trpc/server/http";
import { z } from "zod";
import type { ProgressListener } from "../../engine/local/resolve/change-set.ts";
import { MAX_TOP } from "../../service/files/match-file.ts";
import { FORMATS } from "../../write/formats.ts";
import type { Job } from "../jobs.ts";
import type { FileWork } from "../operations.ts";
import { flag, job, sourceName, survivorSchema, uploadedFile } from "../schemas.ts";
import { type FileResult, type FileSummary, reviewer, router, type Services } from "../trpc.ts";

const file = uploadedFile.omit({ source: true });
const work = file.extend({ format: z.enum(FORMATS).default("csv"), raw: flag });

/** Starts a job that makes a file from an upload, and keeps that for a download. */
function startJob(
  { files: kept, fileJobs }: Services,
  input: z.infer<typeof work>,
  run: (paths: FileWork, onProgress: ProgressListener) => Promise<FileSummary>,
): Job<FileResult> {
  return fileJobs.start((onProgress) =>
    kept.use(input, async (own) => {
      const { id, result } = await kept.make((out) => run({ file: own, out }, onProgress));
      return { ...result, download: `/export/results/${id}.${input.format}` };
    }),
  );
}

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
    .input(
      work
        .omit({ key: true })
        .extend({ with: sourceName.optional(), top: z.number().int().min(1).max(MAX_TOP).optional(), review: flag }),
    )
    .mutation(({ ctx, input }) =>
      startJob(ctx, input, async (paths, onProgress) => ({
        kind: "match",
        ...(await ctx.filer.run("matchFile", { ...input, ...paths }, onProgress)),
      })),
    ),

  dedupe: reviewer("Start to deduplicate an uploaded file")
    .input(work.extend(survivorSchema.shape))
    .mutation(({ ctx, input }) =>
      startJob(ctx, input, async (paths, onProgress) => ({
        kind: "dedupe",
        ...(await ctx.filer.run("dedupe", { ...input, ...paths }, onProgress)),
      })),
    ),

  job: reviewer("The state of a match or a deduplication")
    .input(job)
    .query(({ ctx, input }) => ctx.fileJobs.get(input.id)),
});
