import { z } from "zod";
import { AUDIT_ANSWERS, readAudit } from "../../service/audit/audit.ts";
import { MAX_ANSWERED_AT_ONCE } from "../../service/review/queue.ts";
import { limit } from "../schemas.ts";
import { reader, reviewer, router } from "../trpc.ts";

export const audit = router({
  get: reader("The audit's estimates so far, and its next questions")
    .input(z.object({ limit }).default({}))
    .query(({ ctx, input }) => ({ audit: ctx.read((workspace) => readAudit(workspace, input.limit)) })),
  start: reviewer("Draw a new random sample to audit")
    .input(
      z
        .object({
          seed: z
            .number()
            .int()
            .min(0)
            .max(2 ** 31)
            .optional(),
          limit,
        })
        .default({}),
    )
    .mutation(({ ctx, input }) => ctx.writer.run("audit", input)),
  answer: reviewer("Answer questions of the audit, or with null take the answer back")
    .input(
      z.object({
        questions: z.array(z.string().max(50)).min(1).max(MAX_ANSWERED_AT_ONCE),
        answer: z.enum(AUDIT_ANSWERS).nullable(),
      }),
    )
    .mutation(({ ctx, input }) => ctx.writer.run("answerAudit", input)),
});
