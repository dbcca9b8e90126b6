export type ErrorCode =
  | "USAGE"
  | "BAD_INPUT"
  | "BAD_CONFIG"
  | "TOO_LARGE"
  | "NOT_FOUND"
  | "CONFLICT"
  | "CONTRADICTION"
  | "REFUSED"
  | "BUSY"
  | "ENDPOINT"
  | "BAD_DATABASE"
  | "STORAGE";

/** A failure that the user can act on. The message names the cause and the remedy. */
export class FirmgraphError extends Error {
  override readonly name = "FirmgraphError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
