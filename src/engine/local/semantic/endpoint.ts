// A client for an OpenAI-compatible embeddings endpoint.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { SemanticConfig } from "../../../model/config.ts";
import { FirmgraphError } from "../../../model/errors.ts";

const KEY_VARIABLE = "FIRMGRAPH_EMBEDDINGS_KEY";
const FIRST_WAIT_MILLISECONDS = 250;
const LONGEST_WAIT_MILLISECONDS = 60_000;
const TIMEOUT_MILLISECONDS = 120_000;
const MAX_DIMENSION = 65_536;

const answerSchema = z.object({
  data: z.array(z.object({ index: z.number().optional(), embedding: z.array(z.number()).min(1).max(MAX_DIMENSION) })),
});

export function endpointFailure({ url }: SemanticConfig, fault: string): FirmgraphError {
  return new FirmgraphError(
    "ENDPOINT",
    `The embeddings endpoint at ${new URL(url).host} ${fault}. Nothing was changed.\n` +
      `Check match.semantic in the configuration, and ${KEY_VARIABLE} if it needs a key.`,
  );
}

/** A vector for each text, in order. It tries again where the endpoint is busy, failing or out of reach. */
export async function fetchVectors(
  config: SemanticConfig,
  texts: readonly string[],
  signal: AbortSignal,
): Promise<Float32Array[]> {
  for (let attempt = 0; ; attempt++) {
    const { status, body, retryAfter } = await post(config, texts, signal);
    if (status === 200) return vectorsOf(config, body, texts.length);
    const mayPass = status === 0 || status === 408 || status === 429 || status >= 500;
    if (!mayPass || attempt === config.retries)
      throw endpointFailure(
        config,
        status ? `answered ${status} (${body.slice(0, 200)})` : `could not be reached (${body})`,
      );
    const wait = Math.max(retryAfter * 1000, FIRST_WAIT_MILLISECONDS * 2 ** attempt);
    await sleep(Math.min(wait, LONGEST_WAIT_MILLISECONDS), undefined, { signal });
  }
}

/** The status is 0 if there was no answer. */
async function post(
  { url, model }: SemanticConfig,
  input: readonly string[],
  signal: AbortSignal,
): Promise<{ status: number; body: string; retryAfter: number }> {
  signal.throwIfAborted();
  const key = process.env[KEY_VARIABLE];
  const address = new URL(url);
  if (/^(\/v1)?\/?$/.test(address.pathname)) address.pathname = "/v1/embeddings";
  const request = new AbortController();
  const abort = (): void => request.abort();
  const timer = setTimeout(abort, TIMEOUT_MILLISECONDS);
  signal.addEventListener("abort", abort);
  try {
    const response = await fetch(address, {
      method: "POST",
      headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify({ model, input }),
      // The names go only where the user said.
      redirect: "manual",
      signal: request.signal,
    });
    return {
      status: response.status,
      body: await response.text(),
      retryAfter: secondsToWait(response.headers),
    };
  } catch (error) {
    const { code = "no answer" } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
    return { status: 0, body: code, retryAfter: 0 };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}

/** Retry-After is a number of seconds or a date. A date is by the server's clock, which may not be ours. */
export function secondsToWait(headers: Headers): number {
  const text = headers.get("retry-after") ?? "";
  const timeOf = (date: string): number => Date.parse(/GMT|UTC|Z$|[+-]\d\d:?\d\d$/.test(date) ? date : `${date} GMT`);
  return Number(text) || (timeOf(text) - (timeOf(headers.get("date") ?? "") || Date.now())) / 1000 || 0;
}

function vectorsOf(config: SemanticConfig, body: string, count: number): Float32Array[] {
  let data: z.output<typeof answerSchema>["data"];
  try {
    ({ data } = answerSchema.parse(JSON.parse(body)));
  } catch {
    throw endpointFailure(config, "answered with something other than embeddings");
  }
  const byIndex = new Map(data.map(({ index, embedding }, position) => [index ?? position, embedding]));
  return Array.from({ length: count }, (_, index) => {
    const embedding = data.length === count && byIndex.get(index);
    if (!embedding) throw endpointFailure(config, `did not give one vector for each of ${count} names`);
    return Float32Array.from(embedding);
  });
}
