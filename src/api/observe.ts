import type { MiddlewareHandler } from "hono";
import type { Logger } from "pino";
import type { Metrics } from "./metrics.ts";
import { PROCEDURES } from "./rest/endpoints.ts";

const OTHER_ROUTES = ["healthz", "metrics", "export", "reconcile", "openapi.json"];
const QUIET_ROUTES = ["healthz", "metrics"];

/** A procedure's name, however it was called. Whatever callers send, there are only so many routes. */
function routeOf(path: string): string {
  const [, first, ...rest] = path.split("/");
  if (first !== "trpc" && first !== "api") return OTHER_ROUTES.includes(first) ? first : "app";
  const name = rest.join(".");
  return Object.hasOwn(PROCEDURES, name) ? name : name.includes(",") ? "batch" : "unknown";
}

/** Logs and counts each request. The query string holds users' text, and is left out, as is a token in the path. */
export function observe(log: Logger, metrics: Metrics): MiddlewareHandler {
  return async (context, next) => {
    const started = performance.now();
    await next();
    const { method, path } = context.req;
    const [route, { status }, elapsed] = [routeOf(path), context.res, performance.now() - started];
    metrics.noteRequest(route, status, elapsed / 1000);
    const shown = path.replace(/fg_[\w-]+/g, "TOKEN").slice(0, 200);
    const entry = { method, path: shown, status, milliseconds: Math.round(elapsed) };
    log[QUIET_ROUTES.includes(route) ? "debug" : "info"](entry, "request");
  };
}
