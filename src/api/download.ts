import { PassThrough, Readable } from "node:stream";
import type { Context } from "hono";
import { exportSearch } from "../service/export/export.ts";
import { searchSchema } from "./schemas.ts";
import type { Services } from "./trpc.ts";

/** Streams every company that a search finds as CSV. `input` is the search as JSON, as in a tRPC query. */
export function downloadCompanies(context: Context, { connection, toPublic }: Services): Response | undefined {
  let input: unknown;
  try {
    input = JSON.parse(context.req.query("input") ?? "{}");
  } catch {
    return undefined;
  }
  const request = searchSchema.safeParse(input).data;
  if (!request) return undefined;
  const body = new PassThrough();
  exportSearch(connection.path, request, body).then(
    () => body.end(),
    (error) => body.destroyed || body.destroy(new Error(toPublic(error).message)),
  );
  return context.body(Readable.toWeb(body) as ReadableStream, 200, {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": 'attachment; filename="companies.csv"',
  });
}
