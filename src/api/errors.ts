import { type TRPC_ERROR_CODE_KEY, TRPCError } from "@trpc/server";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import { type ErrorCode, FirmgraphError } from "../model/errors.ts";

export interface PublicError {
  readonly reason: ErrorCode | "INTERNAL";
  readonly message: string;
}

export const TRPC_CODES: Record<PublicError["reason"], TRPC_ERROR_CODE_KEY> = {
  USAGE: "BAD_REQUEST",
  BAD_INPUT: "BAD_REQUEST",
  BAD_CONFIG: "BAD_REQUEST",
  TOO_LARGE: "PAYLOAD_TOO_LARGE",
  NOT_FOUND: "NOT_FOUND",
  CONFLICT: "CONFLICT",
  CONTRADICTION: "CONFLICT",
  REFUSED: "PRECONDITION_FAILED",
  BUSY: "SERVICE_UNAVAILABLE",
  ENDPOINT: "BAD_GATEWAY",
  BAD_DATABASE: "INTERNAL_SERVER_ERROR",
  STORAGE: "INTERNAL_SERVER_ERROR",
  INTERNAL: "INTERNAL_SERVER_ERROR",
};

/** An error in tRPC's form, so that the client shows it like any other. */
export function errorBody(
  code: TRPC_ERROR_CODE_KEY,
  message: string,
  reason: PublicError["reason"] | null,
): { error: { message: string; code: number; data: { code: string; httpStatus: number; reason: string | null } } } {
  const httpStatus = getHTTPStatusCodeFromError(new TRPCError({ code }));
  return { error: { message, code: TRPC_ERROR_CODES_BY_KEY[code], data: { code, httpStatus, reason } } };
}

export function refuse(
  code: TRPC_ERROR_CODE_KEY,
  message: string,
  reason: PublicError["reason"] | null = null,
): Response {
  const body = errorBody(code, message, reason);
  // The body may be unread, so the connection cannot serve another request.
  return Response.json(body, { status: body.error.data.httpStatus, headers: { connection: "close" } });
}

/** What a caller may be told: no path of the server, and options in place of the command line's flags. */
export function toPublicError(error: unknown, database: string): PublicError {
  if (!(error instanceof FirmgraphError))
    return { reason: "INTERNAL", message: "Something went wrong in the server. Its log has the details." };
  const isOfFile = ["BUSY", "BAD_DATABASE", "STORAGE"].includes(error.code);
  const message = (isOfFile ? error.message.replaceAll(database, "the database") : error.message)
    .replaceAll("--max-delete", "maxDelete")
    .replace(", or give --labels", "")
    .replace(/--(supersede|append|force|map|key|encoding|table|source)( \w+=COLUMN| NAME)?\b/g, 'the option "$1"')
    .replaceAll("\n", " ");
  return { reason: error.code, message };
}
