// postgres://user:password@host/database?table=crm.accounts, read as libpq reads it. It also takes parameters of our own.
import { FirmgraphError } from "../../model/errors.ts";

/** By libpq's names, such as `dbname`. They may hold a password, so they are never shown or stored. */
export type ConnectionParameters = Readonly<Record<string, string | undefined>>;

export interface PostgresAddress {
  readonly connection: ConnectionParameters;
  /** As it is written in SQL. */
  readonly table?: string;
  readonly query?: string;
  readonly schema?: string;
  /** "on" to read a table though its policies may hide rows. */
  readonly row_security?: string;
}

const OWN_PARAMETERS = ["table", "query", "schema", "row_security"];
/** SQLAlchemy names its driver after a plus. */
const SCHEME = /^(jdbc:)?postgres(ql)?(\+\w+)?:\/\//i;
const PARTS = /^(?:([^:/?#]*)(?::([^/?#]*))?@)?([^/?#@]*)(?:\/([^?@]*))?(?:\?(.*))?$/s;

export function isPostgres(path: unknown): path is `postgres${string}` {
  return typeof path === "string" && SCHEME.test(path);
}

export function parseAddress(address: string): PostgresAddress {
  const parts = PARTS.exec(address.replace(SCHEME, ""));
  // The rest of a password with a question mark would be taken for a parameter, and its start for a port.
  if (!parts || /^[^=]*@/.test(parts[5] ?? "")) throw badAddress();
  const [, user, password, places, dbname, search = ""] = parts;
  const hosts = places.split(",").map((place) => /^(?:\[(.*)\]|([^:]*))(?::(\d*))?$/.exec(place));
  if (hosts.includes(null)) throw badAddress();
  const host = hosts.map((place) => place?.[1] ?? place?.[2]).join();
  const port = hosts.map((place) => place?.[3]).join();
  const given = [
    ...Object.entries({ user, password, host, port: /\d/.test(port) ? port : "", dbname }),
    ...search.split("&").map((pair) => pair.split(/=(.*)/s, 2)),
  ];
  const theirs = given.flatMap(([name = "", value]) =>
    value && !OWN_PARAMETERS.includes(name) ? [[name, decoded(value)]] : [],
  );
  const own = [...new URLSearchParams(search)].filter(([name, value]) => value && OWN_PARAMETERS.includes(name));
  return { ...Object.fromEntries(own), connection: Object.fromEntries(theirs) };
}

function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll("%", ""), "hex").toString());
}

function badAddress(): FirmgraphError {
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

/** For a message that may repeat an address of any kind, as when it was given in place of a file. */
export function withoutPasswords(text: string): string {
  return text.replace(/(\w:\/+[^\s:/@]*):\S*@/g, "$1@").replace(/(\b(?:ssl)?password=)[^\s&]*/gi, "$1");
}
