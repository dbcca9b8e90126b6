import { Readable, Transform } from "node:stream";
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { exportSearch } from "../service/export/export.ts";
import { DOWNLOAD_MILLISECONDS } from "./limits.ts";
import { searchSchema } from "./schemas.ts";
import type { Services } from "./trpc.ts";

/** Streams every company that a search finds as CSV. `input` is the search as JSON, as in a tRPC query. */
export function downloadCompanies(context: Context, services: Services): Response | undefined {
  const { connection, stallMilliseconds, toPublic } = services;
  let input: unknown;
  try {
    input = JSON.parse(context.req.query("input") ?? "{}");
  } catch {
    return undefined;
  }
  const request = searchSchema.safeParse(input).data;
  if (!request) return undefined;
  // Closing the socket ends the export, and a client that gets no end to its answer knows that it is not whole.
  const abandon = (): unknown => (context.env as HttpBindings).outgoing.destroy();
  const timers = [stallMilliseconds, DOWNLOAD_MILLISECONDS].map((wait) => setTimeout(abandon, wait).unref());
  const body = new Transform({
    transform(chunk, _, done) {
      timers[0].refresh();
      done(null, chunk);
    },
  });
  exportSearch(connection.path, request, body)
    .then(
      () => body.end(),
      (error) => body.destroyed || body.destroy(new Error(toPublic(error).message)),
    )
    .finally(() => timers.forEach(clearTimeout));
  return context.body(Readable.toWeb(body) as ReadableStream, 200, {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": 'attachment; filename="companies.csv"',
  });
}
