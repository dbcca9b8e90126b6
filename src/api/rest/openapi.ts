import { readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import { TRPC_CODES } from "../errors.ts";
import { asParameter, ENDPOINTS, type Endpoint, type JsonSchema } from "./endpoints.ts";

/** The build writes it, from the procedures' types. */
export const RESPONSES_FILE = "dist/responses.json";

export interface Responses {
  /** By the procedure's name. */
  readonly bodies: Readonly<Record<string, JsonSchema>>;
  readonly components: Readonly<Record<string, JsonSchema>>;
}

const FAILURES = {
  400: "The input is wrong",
  401: "The token is missing or unknown",
  403: "The role is too low, or the request came from another site",
  404: "There is no such id, record, source or job",
  409: "It has changed since you looked, or an earlier decision says the opposite",
  412: "The work was refused, and the message says how to go on",
  413: "A limit was passed",
  415: "The body has another content type",
  500: "A fault of the server, which its log describes",
  502: "The embeddings endpoint failed",
  503: "Too many calls wait, or another process writes",
};

const object = (properties: Record<string, JsonSchema>): JsonSchema => ({
  type: "object",
  properties,
  required: Object.keys(properties),
});
const json = (schema: JsonSchema): object => ({ "application/json": { schema } });

const FAILURE = object({
  error: object({
    message: { type: "string", description: "The cause and the remedy." },
    data: object({
      code: { type: "string" },
      httpStatus: { type: "integer" },
      reason: { type: ["string", "null"], enum: [...Object.keys(TRPC_CODES), null] },
    }),
  }),
});

function requestOf({ method, input }: Endpoint): object {
  if (input === "bytes") {
    const schema = { type: "string", format: "binary" };
    return { requestBody: { required: true, content: { "application/octet-stream": { schema } } } };
  }
  if (method === "POST") return { requestBody: { required: !("default" in input), content: json(input) } };
  return {
    parameters: Object.entries(input.properties ?? {}).map(([name, schema]) => ({
      ...{ name, in: "query", required: input.required?.includes(name) ?? false },
      schema: asParameter(schema),
    })),
  };
}

function operationOf(endpoint: Endpoint, body: JsonSchema): object {
  const { name, summary, role } = endpoint;
  const failures = Object.keys(FAILURES).map((status) => [status, { $ref: `#/components/responses/${status}` }]);
  return {
    operationId: name.replace(/\.(.)/g, (_, letter) => letter.toUpperCase()),
    tags: [name.includes(".") ? name.split(".")[0] : "general"],
    summary,
    description: `It needs the role ${role}.`,
    ...requestOf(endpoint),
    responses: { 200: { description: "Done", content: json(body) }, ...Object.fromEntries(failures) },
  };
}

export function openApiDocument(requiresToken: boolean): object {
  const read = (name: string): string => readFileSync(new URL(name, PACKAGE_ROOT), "utf8");
  const { version, description } = JSON.parse(read("package.json"));
  const { bodies, components }: Responses = JSON.parse(read(RESPONSES_FILE));
  const content = json({ $ref: "#/components/schemas/Failure" });
  return {
    openapi: "3.1.0",
    info: { title: "firmgraph", version, description },
    security: [{ token: [] }, ...(requiresToken ? [] : [{}])],
    paths: Object.fromEntries(
      ENDPOINTS.map((endpoint) => [
        endpoint.path,
        { [endpoint.method.toLowerCase()]: operationOf(endpoint, bodies[endpoint.name]) },
      ]),
    ),
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      responses: Object.fromEntries(
        Object.entries(FAILURES).map(([status, text]) => [status, { description: text, content }]),
      ),
      schemas: { ...components, Failure: FAILURE },
    },
  };
}
