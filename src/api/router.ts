import { z } from "zod";
import { isOutdated } from "../engine/local/stamp.ts";
import { readFeed, runs } from "../service/history/feed.ts";
import { statistics } from "../service/query/statistics.ts";
import { REPORT_NAMES } from "../service/report/report.ts";
import { ENTITIES } from "../store/changes.ts";
import { MAX_REPORT_ROWS } from "./limits.ts";
import { audit } from "./routers/audit.ts";
import { companies, locations } from "./routers/companies.ts";
import { decisions } from "./routers/decisions.ts";
import { families } from "./routers/families.ts";
import { files } from "./routers/files.ts";
import { match, records } from "./routers/records.ts";
import { review } from "./routers/review.ts";
import { jobs, sources, uploads } from "./routers/sources.ts";
import { basedOn, level, page, sourceName } from "./schemas.ts";
import { queryWithinLimits } from "./sql.ts";
import { admin, reader, router } from "./trpc.ts";

export const appRouter = router({
  whoami: reader("The caller's name and role").query(({ ctx }) => ({
    name: ctx.caller.name,
    role: ctx.caller.role,
    requiresToken: ctx.requiresToken,
    needsRebuild: isOutdated(ctx.connection),
  })),
  statistics: reader("Totals, overlaps of sources, company sizes and edge scores").query(({ ctx }) =>
    ctx.read(statistics),
  ),
  report: reader("A report on the result, or on an attached table")
    .input(
      z.object({
        name: z.enum(REPORT_NAMES),
        section: sourceName.optional(),
        table: sourceName.optional(),
        limit: z.number().int().min(1).max(MAX_REPORT_ROWS).optional(),
      }),
    )
    .query(({ ctx, input }) => ctx.reporter.run("report", input)),
  sql: admin("Run one read-only SQL query")
    .input(z.object({ query: z.string().min(1).max(20_000) }))
    .query(async ({ ctx, input }) => ({ rows: await queryWithinLimits(ctx.connection.path, input.query) })),
  train: admin("Refit the weights from the decisions so far")
    .input(
      z
        .object({ level: level.optional(), apply: z.boolean().optional(), dryRun: z.boolean().optional(), basedOn })
        .default({}),
    )
    .mutation(({ ctx, input }) => ctx.writer.run("train", { ...input, author: ctx.caller.name })),
  companies,
  locations,
  families,
  records,
  match,
  review,
  audit,
  decisions,
  changes: {
    list: reader("The change feed")
      .input(page.extend({ entity: z.enum(ENTITIES).optional() }).default({}))
      .query(({ ctx, input }) => ctx.read((workspace) => readFeed(workspace, input))),
  },
  runs: {
    list: reader("Loads and other writes, the latest first")
      .input(page.default({}))
      .query(({ ctx, input }) => ctx.read(({ connection }) => runs(connection, input))),
    rollback: admin("Take back a load, an upsert, a deletion, the removal of a source or training")
      .input(z.object({ run: z.number().int().min(1), dryRun: z.boolean().optional(), basedOn }))
      .mutation(({ ctx, input }) => ctx.writer.run("rollback", { ...input, author: ctx.caller.name })),
  },
  sources,
  uploads,
  jobs,
  files,
});

export type AppRouter = typeof appRouter;
