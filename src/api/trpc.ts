import { initTRPC, TRPCError } from "@trpc/server";
import { prettifyError, ZodError } from "zod";
import type { Workspace } from "../engine/local/workspace.ts";
import { type AccessRole, mayActAs } from "../model/access.ts";
import type { DedupeSummary } from "../service/files/dedupe.ts";
import type { MatchFileSummary } from "../service/files/match-file.ts";
import type { Connection } from "../store/connection.ts";
import { type PublicError, TRPC_CODES } from "./errors.ts";
import type { Jobs } from "./jobs.ts";
import type { Leases } from "./leases.ts";
import type { Metrics } from "./metrics.ts";
import type { OperationThread } from "./operation-thread.ts";
import { isPlainObject } from "./stray-keys.ts";
import type { Uploads } from "./uploads.ts";

export interface Caller {
  readonly name: string;
  readonly role: AccessRole;
}

export type FileSummary =
  ({ readonly kind: "match" } & MatchFileSummary) | ({ readonly kind: "dedupe" } & DedupeSummary);

/** `download` is the path that serves the result for an hour. */
export type FileResult = { readonly download: string } & FileSummary;

export interface Services {
  readonly connection: Connection;
  readonly writer: OperationThread;
  /** A report reads the whole database, so it too stays off the request thread. */
  readonly reporter: OperationThread;
  /** So does a match of several records. */
  readonly matcher: OperationThread;
  /** And so does the work on a file that stores nothing. */
  readonly filer: OperationThread;
  readonly uploads: Uploads;
  readonly jobs: Jobs;
  /** The files of that work, its results, and its jobs. */
  readonly files: Uploads;
  readonly fileJobs: Jobs<FileResult>;
  readonly leases: Leases;
  readonly metrics: Metrics;
  readonly requiresToken: boolean;
  /** The origins whose pages may call /reconcile. */
  readonly allowedOrigins: readonly string[];
  /** How long a download may go unread. */
  readonly stallMilliseconds: number;
  /** Runs a query on one consistent state of the database. */
  read<T>(work: (workspace: Workspace) => T): T;
  /** Logs an error that was not foreseen, and gives any error as a caller may see it. */
  toPublic(error: unknown): PublicError;
}

export interface Context extends Services {
  readonly caller: Caller | undefined;
  /** Warns, in the log and a header, of the unknown keys in a procedure's input. Returns the warnings. */
  warnOfStrayKeys(path: string, input: unknown): string[];
}

export interface Meta {
  /** The least role that may call the procedure. */
  readonly role: AccessRole;
  readonly summary: string;
}

class ServiceError extends TRPCError {
  constructor(readonly detail: PublicError) {
    super({ code: TRPC_CODES[detail.reason], message: detail.message });
  }
}

/** For what tRPC refuses by itself. */
function reasonOf({ code, cause, message }: TRPCError): PublicError["reason"] | null {
  if (code !== "BAD_REQUEST" && code !== "PARSE_ERROR") return null;
  const isOver =
    cause instanceof ZodError ? cause.issues.some((issue) => issue.code === "too_big") : /batch.*size/i.test(message);
  return isOver ? "TOO_LARGE" : "BAD_INPUT";
}

const trpc = initTRPC
  .context<Context>()
  .meta<Meta>()
  .create({
    isDev: false,
    sse: { ping: { enabled: true, intervalMs: 15_000 } },
    errorFormatter({ shape, error }) {
      const reason = error instanceof ServiceError ? error.detail.reason : reasonOf(error);
      const message =
        error.cause instanceof ZodError ? prettifyError(new ZodError(error.cause.issues.slice(0, 5))) : shape.message;
      return { ...shape, message, data: { ...shape.data, reason } };
    },
  });

export const router = trpc.router;

const base = trpc.procedure.use(async ({ ctx, next, path, getRawInput }) => {
  const result = await next();
  if (!result.ok && result.error.code === "INTERNAL_SERVER_ERROR")
    throw new ServiceError(ctx.toPublic(result.error.cause ?? result.error));
  const warnings = result.ok ? ctx.warnOfStrayKeys(path, await getRawInput()) : [];
  if (!result.ok || !warnings.length || !isPlainObject(result.data)) return result;
  return {
    ...result,
    data: { ...result.data, warnings: [...((result.data.warnings as string[]) ?? []), ...warnings] },
  };
});

export const UNAUTHORIZED_MESSAGE = 'This server needs a valid token, sent as "Authorization: Bearer TOKEN".';

function procedureFor(needed: AccessRole, summary: string) {
  return base.meta({ role: needed, summary }).use(({ ctx: { caller }, next }) => {
    if (!caller) throw new TRPCError({ code: "UNAUTHORIZED", message: UNAUTHORIZED_MESSAGE });
    if (!mayActAs(caller.role, needed)) {
      throw new TRPCError({
        code: "FORBIDDEN",
        message: `This needs the role ${needed}, and the token "${caller.name}" has the role ${caller.role}.`,
      });
    }
    return next({ ctx: { caller } });
  });
}

export const reader = (summary: string) => procedureFor("reader", summary);
export const reviewer = (summary: string) => procedureFor("reviewer", summary);
export const admin = (summary: string) => procedureFor("admin", summary);
