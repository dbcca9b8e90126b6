// `firmgraph/client`. It imports only types from the server, so none of its code reaches a browser bundle.
import {
  createTRPCClient,
  httpLink,
  httpSubscriptionLink,
  isTRPCClientError,
  splitLink,
  type TRPCClient,
  type TRPCClientError,
} from "@trpc/client";
import type { inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import { EventSource } from "eventsource";
import type { AppRouter } from "../src/api/router.ts";

export type { AppRouter };
export type Client = TRPCClient<AppRouter>;
export type ApiError = TRPCClientError<AppRouter>;
/** The input and output of every procedure, as in `Outputs["companies"]["get"]`. */
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;
export type Job = Outputs["jobs"]["get"];

export interface ClientOptions {
  /** Where `firmgraph serve` listens, such as `http://127.0.0.1:4180`. */
  readonly url: string;
  readonly token?: string;
}

export function createClient({ url: base, token }: ClientOptions): Client {
  const url = `${base.replace(/\/+$/, "").replace(/\/trpc$/, "")}/trpc`;
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  return createTRPCClient<AppRouter>({
    links: [
      splitLink({
        condition: ({ type }) => type === "subscription",
        // A browser's own EventSource cannot send a token, and Node 20 has none.
        true: httpSubscriptionLink({
          url,
          EventSource,
          eventSourceOptions: {
            fetch: (input, init) => fetch(input, { ...init, headers: { ...init?.headers, ...headers } }),
          },
        }),
        // Queries go in the body, because the records of a `match` would not fit in a URL.
        false: httpLink({ url, headers, methodOverride: "POST" }),
      }),
    ],
  });
}

export function isApiError(error: unknown): error is ApiError {
  return isTRPCClientError<AppRouter>(error);
}

/** Yields every item of a list, following its cursor. */
export async function* paginate<T>(
  read: (cursor: string | null) => Promise<{ items: readonly T[]; nextCursor: string | null; hasMore?: boolean }>,
): AsyncGenerator<T> {
  let cursor: string | null = null;
  do {
    const page: Awaited<ReturnType<typeof read>> = await read(cursor);
    yield* page.items;
    cursor = page.hasMore === false ? null : page.nextCursor;
  } while (cursor !== null);
}

/** Follows a job to its end. It gives the summary of the load, or throws with the reason that it failed or that the server is gone. */
export function followJob(
  client: Client,
  id: string,
  onUpdate?: (job: Job) => void,
): Promise<Extract<Job, { state: "done" }>["summary"]> {
  return new Promise((resolve, reject) => {
    const subscription = client.jobs.watch.subscribe(
      { id },
      {
        onData(job) {
          onUpdate?.(job);
          if (job.state === "done") resolve(job.summary);
          else if (job.state === "failed")
            reject(Object.assign(new Error(job.error.message), { reason: job.error.reason }));
          else return;
          subscription.unsubscribe();
        },
        onError: reject,
        // The stream would try to connect again for ever.
        onConnectionStateChange({ error }) {
          if (!error) return;
          client.jobs.get.query({ id }).catch((cause) => {
            subscription.unsubscribe();
            reject(cause);
          });
        },
      },
    );
  });
}
