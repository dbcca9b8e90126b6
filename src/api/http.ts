import { TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { type TRPC_ERROR_CODE_KEY, TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { Logger } from "pino";
import { lastRunId } from "../store/feed.ts";
import { foreignHeader, identify } from "./access.ts";
import { downloadCompanies } from "./download.ts";
import { MAX_BATCH_CALLS, MAX_BODY_BYTES } from "./limits.ts";
import { appRouter } from "./router.ts";
import { staticApp } from "./static-app.ts";
import { type Services, UNAUTHORIZED_MESSAGE } from "./trpc.ts";

const UPLOAD_PATH = "/trpc/uploads.create";
const SECURITY_HEADERS = {
  "content-security-policy":
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

/** An error in tRPC's form, so that the client shows it like any other. */
function refuse(code: TRPC_ERROR_CODE_KEY, message: string): Response {
  const status = getHTTPStatusCodeFromError(new TRPCError({ code }));
  const error = { message, code: TRPC_ERROR_CODES_BY_KEY[code], data: { code, httpStatus: status, reason: null } };
  // The body may be unread, so the connection cannot serve another request.
  return Response.json({ error }, { status, headers: { connection: "close" } });
}

function limitBodies({ uploads }: Services): MiddlewareHandler {
  const tooLarge = (): Response =>
    refuse(
      "PAYLOAD_TOO_LARGE",
      `A request is at most ${MAX_BODY_BYTES / 2 ** 20} MB. Send fewer records at a time, or upload a file.`,
    );
  const ordinary = bodyLimit({ maxSize: MAX_BODY_BYTES, onError: tooLarge });
  return async (context, next) => {
    const { req } = context;
    if (req.method === "GET") return next();
    if (req.path !== UPLOAD_PATH || req.header("content-type") !== "application/octet-stream")
      return ordinary(context, next);
    return Number(req.header("content-length")) > uploads.maxBytes
      ? refuse("PAYLOAD_TOO_LARGE", uploads.tooLarge().message)
      : next();
  };
}

export function createApp(services: Services, log: Logger): Hono {
  const app = new Hono();
  const callerOf = (context: Context): ReturnType<typeof identify> =>
    identify(services, context.req.header("authorization"));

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
      createContext: () => ({ ...services, caller: callerOf(context) }),
    }),
  );

  app.get("/export/companies.csv", (context) => {
    if (!callerOf(context)) return refuse("UNAUTHORIZED", UNAUTHORIZED_MESSAGE);
    return (
      downloadCompanies(context, services) ??
      refuse("BAD_REQUEST", "input must be the JSON of a search, as for companies.search.")
    );
  });

  app.get("*", staticApp());
  app.onError((error) => refuse("INTERNAL_SERVER_ERROR", services.toPublic(error).message));
  return app;
}
