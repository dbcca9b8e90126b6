import { buffer } from "node:stream/consumers";
import type { AnyProcedure } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import type { TRPC_ERROR_CODE_KEY } from "@trpc/server/rpc";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import type { Logger } from "pino";
import { FirmgraphError } from "../model/errors.ts";
import { lastRunId } from "../store/feed.ts";
import { foreignHeader, identify } from "./access.ts";
import { discard, withinLimit } from "./body.ts";
import { download } from "./download.ts";
import { errorBody, type PublicError, TRPC_CODES } from "./errors.ts";
import { MAX_BATCH_CALLS, MAX_BODY_BYTES } from "./limits.ts";
import { appRouter } from "./router.ts";
import { staticApp } from "./static-app.ts";
import { strayKeysOf } from "./stray-keys.ts";
import { type Services, UNAUTHORIZED_MESSAGE } from "./trpc.ts";

const UPLOAD_PATHS = ["/trpc/uploads.create", "/trpc/files.upload"];
const SECURITY_HEADERS = {
  "content-security-policy":
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

function refuse(code: TRPC_ERROR_CODE_KEY, message: string, reason: PublicError["reason"] | null = null): Response {
  const body = errorBody(code, message, reason);
  // The body may be unread, so the connection cannot serve another request.
  return Response.json(body, { status: body.error.data.httpStatus, headers: { connection: "close" } });
}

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

export function createApp(services: Services, log: Logger): Hono {
  const app = new Hono();
  const callerOf = (context: Context): ReturnType<typeof identify> =>
    identify(services, context.req.header("authorization"));
  const announce = (warnings: string[], headers: Headers, path: string): string[] => {
    if (warnings.length) log.warn({ path }, "a request has unknown keys");
    for (const warning of warnings.slice(0, 3)) headers.append("firmgraph-warning", warning.replace(/[^ -~]/g, "?"));
    return warnings;
  };

  app.use(async (context, next) => {
    const started = performance.now();
    const { req } = context;
    const foreign = services.requiresToken ? undefined : foreignHeader(req.header("host"), req.header("origin"));
    if (foreign)
      context.res = refuse(
        "FORBIDDEN",
        `The ${foreign} header names another site. To be reached by other names, serve with --require-token.`,
      );
    else await next();
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) context.res.headers.set(name, value);
    // The query string holds users' text, and is left out.
    const entry = {
      method: req.method,
      path: req.path.slice(0, 200),
      status: context.res.status,
      milliseconds: Math.round(performance.now() - started),
    };
    log[req.path === "/healthz" ? "debug" : "info"](entry, "request");
  });

  app.get("/healthz", (context) => {
    lastRunId(services.connection);
    return context.json({ status: "ok" });
  });

  app.all("/trpc/*", limitBodies(services), (context) =>
    fetchRequestHandler({
      endpoint: "/trpc",
      req: context.req.raw,
      router: appRouter,
      allowMethodOverride: true,
      maxBatchSize: MAX_BATCH_CALLS,
      createContext: ({ resHeaders }) => ({
        ...services,
        caller: callerOf(context),
        warnOfStrayKeys(path, input) {
          const procedures = appRouter._def.procedures as unknown as Record<string, AnyProcedure>;
          return announce(strayKeysOf(procedures[path]._def.inputs[0], input), resHeaders, path);
        },
      }),
    }),
  );

  app.get("/export/*", (context) => {
    if (!callerOf(context)) return refuse("UNAUTHORIZED", UNAUTHORIZED_MESSAGE);
    return download(context, services, (warnings, headers) => announce(warnings, headers, "export"));
  });

  app.get("*", staticApp());
  app.onError((error) => {
    const { reason, message } = services.toPublic(error);
    return refuse(TRPC_CODES[reason], message, reason);
  });
  return app;
}
