import { defaultAuthor } from "../service/run.ts";
import { findToken } from "../service/tokens.ts";
import type { Caller, Services } from "./trpc.ts";

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i;
const OWNER: Caller = { name: defaultAuthor(), role: "admin" };

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/**
 * Why a request to a server without tokens must be refused, if it must. Any web page can make a browser call
 * 127.0.0.1, directly (a foreign Origin) or by pointing its own name there (a foreign Host).
 */
export function foreignHeader(host: string | undefined, origin: string | undefined): string | undefined {
  if (!host || !isLoopback(host.replace(/:\d+$/, ""))) return "Host";
  return origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}` ? "Origin" : undefined;
}

/** A token is honoured wherever it is sent. With none, the user of this machine is an admin unless tokens are required. */
export function identify(
  { connection, requiresToken }: Services,
  authorization: string | undefined,
): Caller | undefined {
  if (!authorization) return requiresToken ? undefined : OWNER;
  const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  return secret ? findToken(connection, secret) : undefined;
}
