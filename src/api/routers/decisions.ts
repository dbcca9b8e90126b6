import { z } from "zod";
import { decisionLog } from "../../service/correct/log.ts";
import { CORRECTIONS, type CorrectionRequest, correctionSchema, type ResultOf } from "../operations.ts";
import { page } from "../schemas.ts";
import { type Caller, reader, reviewer, router, type Services } from "../trpc.ts";

function correct(
  ctx: Services & { caller: Caller },
  request: CorrectionRequest,
  dryRun = false,
): Promise<ResultOf<"correct">> {
  return ctx.writer.run("correct", { ...request, author: ctx.caller.name, dryRun });
}

export const decisions = router({
  list: reader
    .input(page.default({}))
    .query(({ ctx, input }) => ctx.read(({ connection }) => decisionLog(connection, input))),

  merge: reviewer.input(CORRECTIONS.merge).mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "merge" })),
  split: reviewer.input(CORRECTIONS.split).mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "split" })),
  confirm: reviewer
    .input(CORRECTIONS.confirm)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "confirm" })),
  reject: reviewer.input(CORRECTIONS.reject).mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "reject" })),
  separate: reviewer
    .input(CORRECTIONS.separate)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "separate" })),
  ignore: reviewer.input(CORRECTIONS.ignore).mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "ignore" })),
  branches: reviewer
    .input(CORRECTIONS.branches)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "branches" })),
  sameFamily: reviewer
    .input(CORRECTIONS.sameFamily)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "sameFamily" })),
  setParent: reviewer
    .input(CORRECTIONS.setParent)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "setParent" })),
  setField: reviewer
    .input(CORRECTIONS.setField)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "setField" })),

  preview: reviewer.input(correctionSchema).mutation(({ ctx, input }) => correct(ctx, input, true)),

  undo: reviewer
    .input(z.object({ id: z.number().int().min(1), all: z.boolean().optional(), dryRun: z.boolean().optional() }))
    .mutation(({ ctx, input }) => ctx.writer.run("undo", { ...input, author: ctx.caller.name })),
});
