import { once } from "node:events";
import { createReadStream } from "node:fs";
import { finished, PassThrough, Readable, Transform, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { Worker } from "node:worker_threads";
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { z } from "zod";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { FirmgraphError } from "../model/errors.ts";
import { parseJson } from "../read/json-text.ts";
import { FORMATS, type Format } from "../write/formats.ts";
import type { DownloadReply, DownloadTask } from "./download-worker.ts";
import { DOWNLOAD_MILLISECONDS, MAX_DOWNLOADS } from "./limits.ts";
import type { JsonSchema } from "./rest/endpoints.ts";
import { parametersOf } from "./rest/handler.ts";
import { queueFilter } from "./routers/review.ts";
import { searchSchema, sourceName, survivorSchema } from "./schemas.ts";
import { strayKeysOf } from "./stray-keys.ts";
import type { Services } from "./trpc.ts";

const ofSource = z.object({ source: sourceName.optional() });
/** What each table takes as its input. */
const TABLES = {
  companies: searchSchema,
  locations: z.object({}),
  families: z.object({}),
  membership: z.object({}),
  records: ofSource,
  questions: queueFilter,
  deduplicated: ofSource.extend(survivorSchema.shape),
} satisfies Partial<Record<DownloadTask["table"], z.ZodObject>>;

const TYPES: Record<Format, string> = {
  csv: "text/csv; charset=utf-8",
  tsv: "text/tab-separated-values; charset=utf-8",
  jsonl: "application/jsonl; charset=utf-8",
  json: "application/json; charset=utf-8",
  parquet: "application/vnd.apache.parquet",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};
const PATH = new RegExp(
  `^/export/(?:(${Object.keys(TABLES).join("|")})|results/([\\da-f-]{36}))\\.(${FORMATS.join("|")})$`,
);

/** Streams a table, or the result of the work on a file. A table's input is JSON, as in a tRPC query, or plain parameters. */
export async function download(
  context: Context,
  services: Services,
  warn: (warnings: string[], headers: Headers) => void,
): Promise<Response> {
  const [, table, result, format] = (PATH.exec(context.req.path) ?? []) as unknown as [
    string,
    keyof typeof TABLES,
    string,
    Format,
  ];
  if (!format) {
    const names = Object.keys(TABLES).map((name) => `${name}.csv`);
    throw new FirmgraphError("NOT_FOUND", `There is no such export. Ask for one of: ${names.join(", ")}.`);
  }
  const headers = new Headers({
    "content-type": TYPES[format],
    "content-disposition": `attachment; filename="${table ?? "result"}.${format}"`,
  });
  if (result) {
    const path = await services.files.use({ upload: result, fileName: "" }, async (file) => file.path);
    return new Response(
      bodyOf(context, services, (body) => pipeline(createReadStream(path), body, { end: false })),
      { headers },
    );
  }
  const given = inputOf(context, TABLES[table]);
  const parsed = TABLES[table].safeParse(given);
  if (!parsed.success)
    throw new FirmgraphError("BAD_INPUT", `The input does not fit this export. ${z.prettifyError(parsed.error)}`);
  warn(strayKeysOf(TABLES[table], given), headers);
  const input = parsed.data as z.infer<typeof searchSchema> & z.infer<typeof TABLES.deduplicated>;
  const { stream, stop } = await startExport({
    database: services.connection.path,
    table,
    input: { ...input, format },
  });
  return new Response(
    bodyOf(context, services, (body) => pipeline(stream, body, { end: false }).finally(stop)),
    { headers },
  );
}

let running = 0;

/** Waits for the first bytes, since once the answer has begun a fault can only cut it short. */
async function startExport(task: DownloadTask): Promise<{ stream: Readable; stop(): void }> {
  if (running >= MAX_DOWNLOADS)
    throw new FirmgraphError("BUSY", `${MAX_DOWNLOADS} downloads are running already. Try again shortly.`);
  running++;
  const worker = new Worker(new URL("dist/bin/download-worker.js", PACKAGE_ROOT), { workerData: task, stdout: true });
  const stream = new PassThrough();
  worker.stdout.pipe(stream, { end: false });
  worker
    .on("message", ({ code, message }: DownloadReply) => stream.destroy(new FirmgraphError(code, message)))
    .on("error", (error) => stream.destroy(error))
    .on("exit", () => {
      running--;
      finished(worker.stdout, () => stream.end());
    });
  await once(stream, "readable");
  return { stream, stop: () => void worker.terminate() };
}

function inputOf({ req }: Context, schema: z.ZodObject): unknown {
  const { input = "{}", ...plain } = parametersOf(req, z.toJSONSchema(schema, { io: "input" }) as JsonSchema);
  const json = parseJson(String(input));
  if (typeof json !== "object" || !json)
    throw new FirmgraphError("BAD_INPUT", "input must be the JSON of a search, as for companies.search.");
  return { ...plain, ...json };
}

function bodyOf(
  context: Context,
  { stallMilliseconds, toPublic }: Services,
  write: (body: Writable) => Promise<unknown>,
): ReadableStream {
  // Closing the socket ends the export, and a client that gets no end to its answer knows that it is not whole.
  const abandon = (): unknown => (context.env as HttpBindings).outgoing.destroy();
  const timers = [stallMilliseconds, DOWNLOAD_MILLISECONDS].map((wait) => setTimeout(abandon, wait).unref());
  const body = new Transform({
    transform(chunk, _, done) {
      timers[0].refresh();
      done(null, chunk);
    },
  });
  write(body)
    .then(
      () => body.end(),
      (error) => body.destroyed || body.destroy(new Error(toPublic(error).message)),
    )
    .finally(() => timers.forEach(clearTimeout));
  return Readable.toWeb(body) as ReadableStream;
}
