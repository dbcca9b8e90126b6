import { z } from "zod";
import type { Decision, WordedDecision } from "../../service/correct/log.ts";
import { decisionLog, withNames } from "../../service/correct/log.ts";
import { CORRECTIONS, type CorrectionRequest, correctionSchema, type ResultOf } from "../operations.ts";
import { page } from "../schemas.ts";
import { type Caller, reader, reviewer, router, type Services } from "../trpc.ts";

export function withWording<T extends { decision: Decision }>(
  { read }: Services,
  made: T,
): T & { decision: WordedDecision } {
  return { ...made, decision: read((workspace) => withNames(workspace, made.decision)) };
}

function correct(
  ctx: Services & { caller: Caller },
  request: CorrectionRequest,
  dryRun = false,
): Promise<ResultOf<"correct"> & { decision: WordedDecision }> {
  return ctx.writer
    .run("correct", { ...request, author: ctx.caller.name, dryRun })
    .then((made) => withWording(ctx, made));
}

export const decisions = router({
  list: reader("The log of decisions")
    .input(page.default({}))
    .query(({ ctx, input }) =>
      ctx.read((workspace) => {
        const log = decisionLog(workspace.connection, input);
        return { ...log, items: log.items.map((decision) => withNames(workspace, decision)) };
      }),
    ),

  merge: reviewer("Make several groups one")
    .input(CORRECTIONS.merge)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "merge" })),
  split: reviewer("Take records out of their group, together")
    .input(CORRECTIONS.split)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "split" })),
  confirm: reviewer("Say that two records are one")
    .input(CORRECTIONS.confirm)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "confirm" })),
  reject: reviewer("Say that two records are not one")
    .input(CORRECTIONS.reject)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "reject" })),
  separate: reviewer("Say that two things never merge")
    .input(CORRECTIONS.separate)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "separate" })),
  ignore: reviewer("Stop using a value, in every record")
    .input(CORRECTIONS.ignore)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "ignore" })),
  alias: reviewer("Say that two names mean the same")
    .input(CORRECTIONS.alias)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "alias" })),
  branches: reviewer("Say that two records are two locations of one company")
    .input(CORRECTIONS.branches)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "branches" })),
  sameFamily: reviewer("Say that two records are two companies of one family")
    .input(CORRECTIONS.sameFamily)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "sameFamily" })),
  setParent: reviewer("Set a company's parent")
    .input(CORRECTIONS.setParent)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "setParent" })),
  setField: reviewer("Set a field's value")
    .input(CORRECTIONS.setField)
    .mutation(({ ctx, input }) => correct(ctx, { ...input, kind: "setField" })),

  preview: reviewer("What a correction would do")
    .input(correctionSchema)
    .mutation(({ ctx, input }) => correct(ctx, input, true)),

  undo: reviewer("Take a decision back")
    .input(z.object({ id: z.number().int().min(1), all: z.boolean().optional(), dryRun: z.boolean().optional() }))
    .mutation(({ ctx, input }) =>
      ctx.writer.run("undo", { ...input, author: ctx.caller.name }).then((made) => withWording(ctx, made)),
    ),
});
