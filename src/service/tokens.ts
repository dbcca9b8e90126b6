import { createHash, randomBytes } from "node:crypto";
import type { AccessRole } from "../model/access.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { Connection } from "../store/connection.ts";
import { deleteToken, insertToken, type Token, tokenByHash } from "../store/tokens.ts";

// A secret is 256 random bits, so a fast hash is as safe for it as a slow one.
const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");

export async function createToken(
  connection: Connection,
  name: string,
  role: AccessRole,
): Promise<Token & { secret: string }> {
  if (!/^[^\p{Cc}\s][^\p{Cc}]{0,99}$/u.test(name))
    throw new FirmgraphError("USAGE", "A token's name is 1 to 100 characters of plain text.");
  const secret = `fg_${randomBytes(32).toString("base64url")}`;
  const token = { name, role, createdAt: new Date().toISOString() };
  if (await connection.write(() => insertToken(connection, token, hashOf(secret)))) return { ...token, secret };
  throw new FirmgraphError("CONFLICT", `There is a token named "${name}". Revoke it first, or choose another name.`);
}

export async function revokeToken(connection: Connection, name: string): Promise<void> {
  if (await connection.write(() => deleteToken(connection, name))) return;
  throw new FirmgraphError("NOT_FOUND", `There is no token named "${name}". "firmgraph token list" shows them.`);
}

export function findToken(connection: Connection, secret: string): Token | undefined {
  return tokenByHash(connection, hashOf(secret));
}
