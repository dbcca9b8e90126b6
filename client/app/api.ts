import { MutationCache, QueryCache, QueryClient } from "@tanstack/react-query";
import { createTRPCOptionsProxy } from "@trpc/tanstack-react-query";
import { type AppRouter, createClient, isApiError, type Outputs } from "../index.ts";

export type Company = Outputs["companies"]["get"];
export type CompanySummary = Outputs["companies"]["search"]["items"][number];
export type Family = Outputs["families"]["get"];
export type Fields = Company["fields"];
export type RecordView = Outputs["records"]["get"];
export type Correction = Outputs["decisions"]["merge"];
export type Question = Outputs["review"]["next"]["items"][number];
export type Cause = Outputs["review"]["causes"]["items"][number];
export type FieldValue = Question["shared"][number];
export type Tally = Correction["changes"];

const TOKEN_KEY = "firmgraph.token";

// The token lasts as long as the tab does.
const token = sessionStorage.getItem(TOKEN_KEY) ?? undefined;

export const client = createClient({ url: location.origin, token });

export const errorCode = (error: unknown): string | undefined => (isApiError(error) ? error.data?.code : undefined);
export const errorReason = (error: unknown): string | undefined =>
  isApiError(error) ? (error.data?.reason ?? undefined) : (error as { reason?: string } | null)?.reason;

export function errorMessage(error: unknown): string {
  if (isApiError(error) && !error.data) return "The server cannot be reached. Check that it is running, and try again.";
  // Advice about options is for programs. The app offers a button in its place.
  return (error as Error).message.replace(/ [^.]*the option "[^.]*\.$/, "");
}

export const queryClient: QueryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, staleTime: 5000, refetchOnWindowFocus: false, networkMode: "always" },
    mutations: { networkMode: "always" },
  },
  queryCache: new QueryCache({
    onError: (error, { queryKey }) =>
      JSON.stringify(queryKey) === JSON.stringify(trpc.whoami.queryKey()) || noteFailure(error),
  }),
  mutationCache: new MutationCache({
    onError: (error, _variables, _result, { meta }) => meta?.isSignIn || noteFailure(error),
  }),
});

/** Every failure passes here, so that a revoked token leads back to the sign-in form whatever was being done. */
export function noteFailure(error: unknown): void {
  if (errorCode(error) === "UNAUTHORIZED" || errorReason(error) === "UNAUTHORIZED")
    queryClient.resetQueries({ queryKey: trpc.whoami.queryKey() });
}

export const trpc = createTRPCOptionsProxy<AppRouter>({ client, queryClient });

/** Any write can change any list. */
export const refreshAll = (): Promise<void> =>
  queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== "preview" });

export async function signIn(secret: string): Promise<void> {
  await createClient({ url: location.origin, token: secret }).whoami.query();
  sessionStorage.setItem(TOKEN_KEY, secret);
  location.reload();
}

export function signOut(): void {
  sessionStorage.removeItem(TOKEN_KEY);
  location.reload();
}

export const exportPath = (file: string, input: object): string =>
  `/export/${file}?input=${encodeURIComponent(JSON.stringify(input))}`;

const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};

/** Frees a steward's questions for others. The call outlives a tab that is closing. */
export function giveBackQuestions(session: string): Promise<unknown> {
  return fetch("/trpc/review.next", {
    method: "POST",
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify({ session, limit: 0 }),
    keepalive: true,
  }).catch(() => {});
}

/** A plain link could not send the token. */
export async function download(path: string, fileName: string): Promise<void> {
  const response = await fetch(path, { headers });
  if (!response.ok) {
    // A proxy's refusal is no JSON.
    const message =
      (await response.json().catch(() => undefined))?.error.message ?? `The download failed (${response.status}).`;
    throw Object.assign(new Error(message), { reason: response.status === 401 ? "UNAUTHORIZED" : undefined });
  }
  // Without a byte order mark, Excel reads a CSV in the machine's own code page.
  const parts = [/\.[ct]sv$/.test(fileName) ? "\ufeff" : "", await response.blob()];
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob(parts)),
    download: fileName,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
