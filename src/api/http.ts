import { buffer } from "node:stream/consumers";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import type { Logger } from "pino";
import { once } from "../base/collections.ts";
import { FirmgraphError } from "../model/errors.ts";
import { lastRunId } from "../store/runs.ts";
import { foreignHeader, identify } from "./access.ts";
import { discard, withinLimit } from "./body.ts";
import { download } from "./download.ts";
import { refuse, TRPC_CODES } from "./errors.ts";
import { MAX_BATCH_CALLS, MAX_BODY_BYTES } from "./limits.ts";
import { observe } from "./observe.ts";
import { RECONCILE_PATH, reconcileApp } from "./reconcile/app.ts";
import { ENDPOINTS, PROCEDURES } from "./rest/endpoints.ts";
import { restHandler } from "./rest/handler.ts";
import { openApiDocument } from "./rest/openapi.ts";
import { appRouter } from "./router.ts";
import { staticApp } from "./static-app.ts";
import { strayKeysOf } from "./stray-keys.ts";
import { type Services, UNAUTHORIZED_MESSAGE } from "./trpc.ts";

const UPLOAD_PATHS = ENDPOINTS.flatMap(({ name, path, input }) => (input === "bytes" ? [`/trpc/${name}`, path] : []));
const SECURITY_HEADERS = {
  "content-security-policy":
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

function bodyTooLarge(): FirmgraphError {
  return new FirmgraphError(
    "TOO_LARGE",
    `A request is at most ${MAX_BODY_BYTES / 2 ** 20} MB. Send fewer records at a time, or upload a file.`,
  );
}

function limitBodies({ uploads }: Services): MiddlewareHandler {
  return async ({ req }, next) => {
    if (req.method === "GET") return next();
    const isUpload = UPLOAD_PATHS.includes(req.path) && req.header("content-type") === "application/octet-stream";
    const length = Number(req.header("content-length"));
    const bodyOf = (): AsyncIterable<Uint8Array> | null => req.raw.body as AsyncIterable<Uint8Array> | null;
    if (length > (isUpload ? uploads.maxBytes : MAX_BODY_BYTES)) {
      await discard(bodyOf()?.[Symbol.asyncIterator]());
      throw isUpload ? uploads.tooLarge() : bodyTooLarge();
    }
    const unmeasured = isUpload || length >= 0 ? null : bodyOf();
    if (unmeasured) {
      const body = new Uint8Array(await buffer(withinLimit(unmeasured, MAX_BODY_BYTES, bodyTooLarge)));
      req.raw = new Request(req.url, { method: req.method, headers: req.raw.headers, body });
    }
    return next();
  };
}

function keepOthersOut({ requiresToken, allowedOrigins }: Services): MiddlewareHandler {
  return async (context, next) => {
    const { req } = context;
    const origin = req.header("origin");
    const isAllowed = `${req.path}/`.startsWith(`${RECONCILE_PATH}/`) && allowedOrigins.includes(origin ?? "");
    const foreign = !requiresToken && foreignHeader(req.header("host"), isAllowed ? undefined : origin);
    const remedy =
      foreign === "Origin" && req.path.startsWith(RECONCILE_PATH)
        ? "To let its pages reconcile, serve with --allow-origin."
        : "To be reached by other names, serve with --require-token.";
    if (foreign) context.res = refuse("FORBIDDEN", `The ${foreign} header names another site. ${remedy}`);
    else await next();
    const { headers } = context.res;
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) if (!headers.has(name)) headers.set(name, value);
  };
}

export function createApp(services: Services, log: Logger): Hono {
  const app = new Hono();
  const callerOf = (context: Context): ReturnType<typeof identify> =>
    identify(services, context.req.header("authorization"));
  const announce = (warnings: string[], headers: Headers, path: string): string[] => {
    if (warnings.length) log.warn({ path }, "a request has unknown keys");
    for (const warning of warnings.slice(0, 3)) headers.append("firmgraph-warning", warning.replace(/[^ -~]/g, "?"));
    return warnings;
  };

  const callTrpc = (context: Context, req: Request): Promise<Response> =>
    fetchRequestHandler({
      endpoint: "/trpc",
      req,
      router: appRouter,
      allowMethodOverride: true,
      maxBatchSize: MAX_BATCH_CALLS,
      createContext: ({ resHeaders }) => ({
        ...services,
        caller: callerOf(context),
        warnOfStrayKeys: (path, input) =>
          announce(strayKeysOf(PROCEDURES[path]._def.inputs[0], input), resHeaders, path),
      }),
    });
  const described = once(() => openApiDocument(services.requiresToken));
  const readersOnly: MiddlewareHandler = async (context, next) =>
    callerOf(context) ? next() : refuse("UNAUTHORIZED", UNAUTHORIZED_MESSAGE);

  app.use(observe(log, services.metrics), keepOthersOut(services));

  app.get("/healthz", (context) => {
    lastRunId(services.connection);
    return context.json({ status: "ok" });
  });

  app.all("/trpc/*", limitBodies(services), (context) => callTrpc(context, context.req.raw));
  app.all("/api/*", limitBodies(services), restHandler(callTrpc));
  app.get("/openapi.json", (context) => context.json(described()));
  app.use(`${RECONCILE_PATH}/*`, limitBodies(services));
  app.route(RECONCILE_PATH, reconcileApp(services));
  app.get("/metrics", readersOnly, () => services.metrics.render(services));
  app.get("/export/results/*", readersOnly, async (context, next) =>
    callerOf(context)?.role === "reader"
      ? refuse("FORBIDDEN", "The result of a job needs the role reviewer, as the job does.")
      : next(),
  );
  app.get("/export/*", readersOnly, (context) =>
    download(context, services, (warnings, headers) => announce(warnings, headers, "export")),
  );
  app.get("*", staticApp());
  app.onError((error) => {
    const { reason, message } = services.toPublic(error);
    return refuse(TRPC_CODES[reason], message, reason);
  });
  return app;
}
