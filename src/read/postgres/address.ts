// postgres://user:password@host/database?table=crm.accounts. Besides the usual parameters it takes table, query and schema.
import { FirmgraphError } from "../../model/errors.ts";

export interface PostgresAddress {
  /** Without our own parameters. It may hold a password, so it is never shown or stored. */
  readonly connection: string;
  /** As it is written in SQL. */
  readonly table?: string;
  readonly query?: string;
  readonly schema?: string;
}

const OWN_PARAMETERS = ["table", "query", "schema"];
const SCHEME = /^postgres(ql)?:\/\//i;

export function isPostgres(path: unknown): path is `postgres${string}` {
  return typeof path === "string" && SCHEME.test(path);
}

export function parseAddress(address: string): PostgresAddress {
  const [, base, search = ""] = /^([^?]*)(?:\?(.*))?$/s.exec(address) as RegExpExecArray;
  // The rest of such a password would be taken for a host or a database, and named in errors.
  if (/^[^@]*\/\/[^@]*[/#][^@]*@/.test(base) || (!base.includes("@") && /^[^=]*@/.test(search))) throw badAddress();
  const parameters = new URLSearchParams(search);
  const [table, query, schema] = OWN_PARAMETERS.map((name) => parameters.get(name) || undefined);
  for (const name of OWN_PARAMETERS) parameters.delete(name);
  return { connection: parameters.size ? `${base}?${parameters}` : base, table, query, schema };
}

export function badAddress(): FirmgraphError {
  return new FirmgraphError(
    "USAGE",
    "The PostgreSQL address cannot be read. Write postgres://USER@HOST:PORT/DATABASE, and put the password in PGPASSWORD or percent-encode it.",
  );
}

/** Puts what was given in flags into an address. Any other path is given back as it is. */
export function withParameters(path: string, given: Omit<PostgresAddress, "connection">): string {
  const parameters = new URLSearchParams(Object.entries(given).filter(([, value]) => value));
  return isPostgres(path) && parameters.size ? `${path}${path.includes("?") ? "&" : "?"}${parameters}` : path;
}

/** For a message that may repeat an address, as when it was given in place of a file. */
export function withoutPasswords(text: string): string {
  return text.replace(/(postgres(?:ql)?:\/+[^\s:/@]*):\S*@/gi, "$1@").replace(/([?&](?:ssl)?password=)[^\s&]*/gi, "$1");
}
