import { findFamilies, getFamily } from "../../service/family/views.ts";
import { familyFeed } from "../../service/history/feed.ts";
import { reviewQueue } from "../../service/review/queue.ts";
import { page, reference, searchSchema } from "../schemas.ts";
import { reader, router } from "../trpc.ts";
import { queueFilter } from "./review.ts";

/** Their changes and questions are here, so that `changes.list` and `review.list` keep the types that they have. */
export const families = router({
  get: reader("A family and its companies")
    .input(page.extend({ id: reference }))
    .query(({ ctx, input }) => ctx.read((workspace) => getFamily(workspace, input.id, input))),

  search: reader("Find families by name")
    .input(page.extend({ query: searchSchema.shape.query }).default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => findFamilies(workspace, input))),

  changes: reader("The change feed of families")
    .input(page.default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => familyFeed(workspace, input))),

  review: reader("The questions about families")
    .input(queueFilter.omit({ level: true }).extend(page.shape).default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => reviewQueue(workspace, { ...input, level: "family" }))),
});
