import { z } from "zod";
import { companyHistory } from "../../service/history/feed.ts";
import { companyGraph } from "../../service/query/graph.ts";
import { getCompany, getLocation, listLocations, listRecords } from "../../service/query/groups.ts";
import { lookup } from "../../service/query/lookup.ts";
import { search } from "../../service/query/search.ts";
import { MAX_GRAPH_RECORDS } from "../limits.ts";
import { filter, limit, page, reference, searchSchema, text } from "../schemas.ts";
import { reader, router } from "../trpc.ts";

const group = z.object({ id: reference, limit });
const pageOfGroup = page.extend({ id: reference });

export const companies = router({
  search: reader("Find companies by name, contact, address, number, id or key")
    .input(searchSchema.extend(page.shape).default({}))
    .query(({ ctx, input }) => ctx.read((workspace) => search(workspace, input))),

  get: reader("A company with its provenance, locations and records")
    .input(group)
    .query(({ ctx, input }) => ctx.read((workspace) => getCompany(workspace, input.id, input.limit))),

  lookup: reader("The companies that have a record, a domain or a phone")
    .input(
      page.extend({
        record: reference.optional(),
        domain: text.optional(),
        phone: text.optional(),
        country: text.optional(),
      }),
    )
    .query(({ ctx, input }) => ctx.read((workspace) => lookup(workspace, input))),

  locations: reader("A company's locations, or those at a place")
    .input(pageOfGroup.extend({ place: filter, city: filter, country: filter }))
    .query(({ ctx, input }) => ctx.read((workspace) => listLocations(workspace, input.id, input))),

  records: reader("A company's records")
    .input(pageOfGroup)
    .query(({ ctx, input }) => ctx.read((workspace) => listRecords(workspace, "company", input.id, input))),

  graph: reader("A company's records and the edges among them")
    .input(z.object({ id: reference, limit: z.number().int().min(1).max(MAX_GRAPH_RECORDS).default(200) }))
    .query(({ ctx, input }) => ctx.read((workspace) => companyGraph(workspace, input.id, input.limit))),

  history: reader("What happened to a company")
    .input(pageOfGroup)
    .query(({ ctx, input }) => ctx.read((workspace) => companyHistory(workspace, input.id, input))),
});

export const locations = router({
  get: reader("A location with its provenance and records")
    .input(group)
    .query(({ ctx, input }) => ctx.read((workspace) => getLocation(workspace, input.id, input.limit))),

  records: reader("A location's records")
    .input(pageOfGroup)
    .query(({ ctx, input }) => ctx.read((workspace) => listRecords(workspace, "location", input.id, input))),
});
