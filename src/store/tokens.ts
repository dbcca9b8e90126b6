import type { AccessRole } from "../model/access.ts";
import type { Connection } from "./connection.ts";

export interface Token {
  readonly name: string;
  readonly role: AccessRole;
  readonly createdAt: string;
}

const SELECT_TOKENS = "SELECT name, role, created_at AS createdAt FROM tokens";

export function listTokens(connection: Connection): Token[] {
  return connection.all(`${SELECT_TOKENS} ORDER BY name`);
}

export function tokenByHash(connection: Connection, hash: string): Token | undefined {
  return connection.get(`${SELECT_TOKENS} WHERE hash = ?`, hash);
}

/** False if the name is taken. */
export function insertToken(connection: Connection, { name, role, createdAt }: Token, hash: string): boolean {
  return (
    connection.run(
      "INSERT OR IGNORE INTO tokens (name, role, hash, created_at) VALUES (?, ?, ?, ?)",
      name,
      role,
      hash,
      createdAt,
    ).changes > 0
  );
}

/** False if there is none of that name. */
export function deleteToken(connection: Connection, name: string): boolean {
  return connection.run("DELETE FROM tokens WHERE name = ?", name).changes > 0;
}
