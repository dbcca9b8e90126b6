// A REST call is turned into a tRPC one, so that the two cannot differ in roles, limits or errors.
import type { Context, Handler, HonoRequest } from "hono";
import { parseJson } from "../../read/json-text.ts";
import { refuse } from "../errors.ts";
import { asParameter, ENDPOINTS, type Endpoint, type JsonSchema } from "./endpoints.ts";

const BY_PATH = new Map(ENDPOINTS.map((endpoint) => [endpoint.path, endpoint]));
const JSON_TYPE = { "content-type": "application/json" };

/** A value that is not of its parameter's type stays text, for the procedure to refuse by name. */
export function parametersOf(req: HonoRequest, { properties = {} }: JsonSchema): Record<string, unknown> {
  const typed = Object.entries(req.queries()).map(([name, texts]) => {
    const { type } = Object.hasOwn(properties, name) ? asParameter(properties[name]) : { type: "string" };
    const values = texts.map((text) => (type === "string" || type === "array" ? text : (parseJson(text) ?? text)));
    return [name, values.length > 1 || type === "array" ? values : values[0]];
  });
  return Object.fromEntries(typed);
}

async function callOf(req: HonoRequest, { method, input }: Endpoint): Promise<RequestInit> {
  const given = { "content-type": req.header("content-type") ?? "" };
  if (input === "bytes") return { headers: given, body: req.raw.body, duplex: "half" } as RequestInit;
  if (method === "GET") return { headers: JSON_TYPE, body: JSON.stringify(parametersOf(req, input)) };
  const body = await req.raw.text();
  return body ? { headers: given, body } : { headers: JSON_TYPE, body: "{}" };
}

export function restHandler(callTrpc: (context: Context, request: Request) => Promise<Response>): Handler {
  return async (context) => {
    const { req } = context;
    const endpoint = BY_PATH.get(req.path);
    if (!endpoint) return refuse("NOT_FOUND", "There is no such path. /openapi.json lists them.", "NOT_FOUND");
    const { name, path, method } = endpoint;
    if (req.method !== method && (req.method !== "HEAD" || method !== "GET")) {
      const refusal = refuse("METHOD_NOT_SUPPORTED", `Call ${path} with ${method}.`);
      refusal.headers.set("allow", method);
      return refusal;
    }
    const call = { ...(await callOf(req, endpoint)), method: "POST" };
    const reply = await callTrpc(context, new Request(new URL(`/trpc/${name}`, req.url), call));
    // tRPC gives no type to what it refuses before it has read the call.
    reply.headers.set("content-type", JSON_TYPE["content-type"]);
    if (!reply.ok) return reply;
    const { result } = (await reply.json()) as { result: { data: unknown } };
    return Response.json(result.data, { headers: reply.headers });
  };
}
