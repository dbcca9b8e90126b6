import type { TRPC_ERROR_CODE_KEY } from "@trpc/server";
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

/** What a caller may be told: no path of the server, and options in place of the command line's flags. */
export function toPublicError(error: unknown, database: string): PublicError {
  if (!(error instanceof FirmgraphError))
    return { reason: "INTERNAL", message: "Something went wrong in the server. Its log has the details." };
  const isOfFile = ["BUSY", "BAD_DATABASE", "STORAGE"].includes(error.code);
  const message = (isOfFile ? error.message.replaceAll(database, "the database") : error.message)
    .replace(/--(supersede|append|force|map|key|encoding|table)( name=COLUMN| NAME)?\b/g, 'the option "$1"')
    .replaceAll("\n", " ");
  return { reason: error.code, message };
}
