// Version 0.2 of the Reconciliation API, as OpenRefine and other clients call it.
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { FirmgraphError } from "../../model/errors.ts";
import { parseId } from "../../model/group.ts";
import { MAX_QUERY_LENGTH } from "../../service/query/search.ts";
import { findEntity, type Named, suggestEntities, TYPES } from "../../service/reconcile/entities.ts";
import { extend, PROPERTIES } from "../../service/reconcile/properties.ts";
import { identify } from "../access.ts";
import { refuse } from "../errors.ts";
import { MAX_RECONCILED_QUERIES } from "../limits.ts";
import type { Services } from "../trpc.ts";
import { PREVIEW_SIZE, previewPage, previewPolicy } from "./preview.ts";
import { levelOf, parseExtension, parseQueries } from "./requests.ts";

export const RECONCILE_PATH = "/reconcile";

/** OpenRefine 3 can send no header, and adds to the address that it is given, so a token goes in the path. */
const TOKEN_PATH = "/token/:token";
const SUGGESTIONS = 10;
const MOST_SKIPPED = 500;

function manifestOf({ req }: Context): object {
  const url = new URL(req.url);
  if (req.header("x-forwarded-proto") === "https") url.protocol = "https:";
  const own = url.origin + url.pathname.replace(/\/$/, "");
  const view = `${url.origin}${RECONCILE_PATH}/view/`;
  const at = (path: string): object => ({ service_url: own, service_path: path });
  return {
    versions: ["0.2"],
    name: "firmgraph",
    identifierSpace: view,
    schemaSpace: "https://schema.org/Organization",
    defaultTypes: Object.values(TYPES),
    batchSize: MAX_RECONCILED_QUERIES,
    view: { url: `${view}{{id}}` },
    preview: { url: `${own}/preview?id={{id}}`, ...PREVIEW_SIZE },
    suggest: { entity: at("/suggest/entity"), type: at("/suggest/type"), property: at("/suggest/property") },
    extend: { propose_properties: at("/properties"), property_settings: [] },
  };
}

/** An address is kept in projects and in proxies' logs, so a token in it must be able to do no more than read. */
function requireReader(services: Services): MiddlewareHandler {
  return async ({ req }, next) => {
    const token = req.param("token");
    const caller = identify(services, token ? `Bearer ${token}` : req.header("authorization"));
    const remedy = `Send it as "Authorization: Bearer TOKEN", or use the address ${RECONCILE_PATH}/token/TOKEN.`;
    if (!caller) return refuse("UNAUTHORIZED", `This server needs a valid token. ${remedy}`);
    if (token && caller.role !== "reader")
      return refuse(
        "FORBIDDEN",
        'Only a reader\'s token may stand in an address. Make one with "firmgraph token create".',
      );
    return next();
  };
}

async function answer(context: Context, { matcher, read }: Services): Promise<Response> {
  const { req } = context;
  const form = req.method === "POST" ? await req.parseBody().catch(() => ({})) : {};
  const { queries, extend: extension }: Record<string, unknown> = { ...req.query(), ...form };
  if (typeof queries === "string") {
    const asked = parseQueries(queries);
    const results = await matcher.run(
      "reconcile",
      asked.map(([, query]) => query),
    );
    return context.json(Object.fromEntries(asked.map(([key], at) => [key, { result: results[at] }])));
  }
  if (typeof extension === "string") {
    const { ids, properties } = parseExtension(extension);
    return context.json(read((workspace) => extend(workspace, ids, properties)));
  }
  if (req.method !== "POST") return context.json(manifestOf(context));
  throw new FirmgraphError("BAD_INPUT", 'Send a form whose field "queries" or "extend" holds the JSON.');
}

function suggestionOf({ req }: Context): { prefix: string; skip: number } {
  const skip = Math.min(Math.max(Math.trunc(Number(req.query("cursor"))) || 0, 0), MOST_SKIPPED);
  return { prefix: (req.query("prefix") ?? "").trim().slice(0, MAX_QUERY_LENGTH), skip };
}

function suggestAmong(context: Context, all: readonly Named[]): Response {
  const { prefix, skip } = suggestionOf(context);
  const found = all.filter(({ id, name }) => `${id}\n${name}`.toLowerCase().includes(prefix.toLowerCase()));
  return context.json({ result: found.slice(skip).map(({ id, name }) => ({ id, name })) });
}

export function reconcileApp(services: Services): Hono {
  const { allowedOrigins, read } = services;
  const app = new Hono();
  app.use(cors({ origin: [...allowedOrigins], allowMethods: ["GET", "POST"] }));

  // It shows nothing itself, and the app asks for a token of its own.
  app.get("/view/:id", (context) => {
    const id = context.req.param("id");
    return context.redirect(
      `/${parseId(id)?.level === "location" ? "locations" : "companies"}/${encodeURIComponent(id)}`,
    );
  });

  for (const base of ["", TOKEN_PATH]) {
    const reader = requireReader(services);
    app.on(["GET", "POST"], [base || "/", `${base}/`], reader, (context) => answer(context, services));
    app.get(`${base}/suggest/type`, reader, (context) => suggestAmong(context, Object.values(TYPES)));
    app.get(`${base}/suggest/property`, reader, (context) => suggestAmong(context, PROPERTIES));
    app.get(`${base}/suggest/entity`, reader, (context) => {
      const { prefix, skip } = suggestionOf(context);
      const asked = context.req.query("type");
      const level = asked ? levelOf(asked) : undefined;
      const found = read((workspace) => suggestEntities(workspace, prefix, level, skip, SUGGESTIONS));
      return context.json({ result: found.map(({ type, ...entity }) => ({ ...entity, notable: type })) });
    });
    app.get(`${base}/properties`, reader, (context) => {
      const type = levelOf(context.req.query("type"));
      const limit = Number(context.req.query("limit")) || PROPERTIES.length;
      const all = PROPERTIES.filter(({ id }) => id !== type).map(({ id, name }) => ({ id, name }));
      return context.json({ type, properties: all.slice(0, Math.max(limit, 0)) });
    });
    app.get(`${base}/preview`, reader, (context) => {
      const group = read((workspace) => findEntity(workspace, context.req.query("id") ?? ""));
      if (!group)
        throw new FirmgraphError("NOT_FOUND", "There is no such company or location. Give an id such as C12.");
      return context.html(previewPage(group), 200, { "content-security-policy": previewPolicy(allowedOrigins) });
    });
  }
  app.all("*", () => refuse("NOT_FOUND", `There is no such path. ${RECONCILE_PATH} lists the services.`, "NOT_FOUND"));
  return app;
}
