import { z } from "zod";
import { FirmgraphError } from "../../model/errors.ts";
import { parseId } from "../../model/group.ts";
import { DOUBTS, formatTopic, QUESTION_KINDS } from "../../model/question.ts";
import { ANSWERS } from "../../service/review/answer.ts";
import { viewQuestion } from "../../service/review/card.ts";
import {
  causesOf,
  MAX_ANSWERED_AT_ONCE,
  reviewQueue,
  sortQuestions,
  waitingQuestions,
} from "../../service/review/queue.ts";
import { MAX_LEASED_QUESTIONS } from "../limits.ts";
import { correctionOptions } from "../operations.ts";
import { anyLevel, flag, level, page, sourceName, uploadedFile } from "../schemas.ts";
import type { Caller } from "../trpc.ts";
import { reader, reviewer, router } from "../trpc.ts";
import { withWording } from "./decisions.ts";

const probability = z.number().min(0).max(1).optional();
const question = z.string().max(50);
const questions = z.array(question).min(1).max(MAX_ANSWERED_AT_ONCE);

export const queueFilter = z.object({
  level: anyLevel.optional(),
  kind: z.enum(QUESTION_KINDS).optional(),
  doubt: z.enum(DOUBTS).optional(),
  source: sourceName.optional(),
  country: sourceName.optional(),
  minScore: probability,
  maxScore: probability,
  longShots: flag,
  skipped: flag,
  orderBy: z.string().min(1).max(300).optional(),
});

const session = sourceName.optional().describe("Tells apart the stewards who share a token");
const stewardOf = ({ name }: Caller, given: string | undefined): string => JSON.stringify([name, given]);

export const review = router({
  list: reader("The questions that wait, the most useful first")
    .input(queueFilter.extend({ ...page.shape, level: level.optional() }).default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => reviewQueue(workspace, input))),

  causes: reader("The values that several questions have in common")
    .input(queueFilter.extend(page.shape).default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => causesOf(workspace, input))),

  get: reader("Those of some questions that still wait, and with a session that no other steward has")
    .input(queueFilter.extend({ questions, session }))
    .query(({ ctx, input }) => {
      const held = input.session ? ctx.leases.heldByOthers(stewardOf(ctx.caller, input.session)) : undefined;
      return ctx.read((workspace) => ({
        items: waitingQuestions(workspace, input)
          .filter((each) => input.questions.includes(formatTopic(each)) && !each.companies.some((id) => held?.has(id)))
          .map((each) => viewQuestion(workspace, each)),
      }));
    }),

  next: reviewer("Take questions that no other steward has")
    .input(
      queueFilter
        .extend({
          session,
          first: question.optional(),
          limit: z.number().int().min(0).max(MAX_LEASED_QUESTIONS).optional(),
        })
        .default({}),
    )
    .mutation(({ ctx, input }) =>
      ctx.read((workspace) => {
        const sorted = sortQuestions(workspace, input);
        const waiting = input.skipped ? sorted.skipped : sorted.waiting;
        const front = waiting.filter((each) => formatTopic(each) === input.first);
        const taken = ctx.leases.take(stewardOf(ctx.caller, input.session), [...front, ...waiting], input.limit ?? 1);
        return {
          items: taken.map((each) => viewQuestion(workspace, each)),
          total: waiting.length,
          skipped: sorted.skipped.length,
        };
      }),
    ),

  answer: reviewer("Give one answer to some questions")
    .input(
      correctionOptions.omit({ level: true }).extend({ questions, answer: z.enum(ANSWERS), dryRun: flag, session }),
    )
    .mutation(({ ctx, input }) => {
      const steward = stewardOf(ctx.caller, input.session);
      ctx.leases.renew(steward);
      const held = ctx.leases.heldByOthers(steward);
      const taken = input.session && Object.keys(input.versions ?? {}).find((id) => held.has(parseId(id)?.id ?? 0));
      if (taken)
        throw new FirmgraphError("CONFLICT", `Another steward is now looking at ${taken}. Take the questions anew.`);
      return ctx.writer.run("answer", { ...input, author: ctx.caller.name }).then((made) => withWording(ctx, made));
    }),

  answerSheet: reviewer("Take the answers of an uploaded spreadsheet as decisions")
    .input(uploadedFile.pick({ upload: true, fileName: true }).extend({ dryRun: flag }))
    .mutation(({ ctx, input }) =>
      ctx.files.use(input, (file) =>
        ctx.writer.run("answerSheet", { file, dryRun: input.dryRun, author: ctx.caller.name }),
      ),
    ),
  skip: reviewer("Put questions aside, or back")
    .input(z.object({ questions, undo: flag, session }))
    .mutation(async ({ ctx, input }) => {
      ctx.leases.renew(stewardOf(ctx.caller, input.session));
      await ctx.writer.run("skip", input);
      return { skipped: !input.undo };
    }),
});
