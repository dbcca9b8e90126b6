import pg from "pg";
import { FirmgraphError } from "../../model/errors.ts";
import { badAddress, type PostgresAddress } from "./address.ts";

const CONNECT_SECONDS = 30;
/** Whatever the server's own settings, dates are ISO 8601 in UTC and floats have all their digits. */
const SETTINGS = "SET DateStyle = ISO; SET IntervalStyle = iso_8601; SET TimeZone = UTC; SET extra_float_digits = 3";
/** The classes of SQLSTATE that are faults of the query or the data, and not of the connection. */
const OF_INPUT = /^(0A|2[1-5]|2B|3F|42|54)/;

export type Session = pg.Client;

/** Runs `work` on a connection of its own. `remedy` says what a failure has left behind. */
export async function withSession<T>(
  { connection, schema }: PostgresAddress,
  remedy: string,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const session = createSession(connection);
  // A lost connection fails the query that is under way too, and is reported from there.
  session.on("error", () => {});
  const place = `PostgreSQL at ${session.host}:${session.port}`;
  try {
    await session.connect().catch((cause) => {
      const advice = "Check the address, and PGUSER, PGPASSWORD and PGSSLMODE";
      throw new FirmgraphError("ENDPOINT", `${place} could not be reached, or refused: ${textOf(cause)}. ${advice}.`);
    });
    await session.query(SETTINGS);
    if (schema) await session.query(`SET search_path = ${pg.escapeIdentifier(schema)}`);
    return await work(session);
  } catch (cause) {
    if (cause instanceof FirmgraphError) throw cause;
    const isOfInput = cause instanceof pg.DatabaseError && OF_INPUT.test(cause.code ?? "");
    throw new FirmgraphError(isOfInput ? "BAD_INPUT" : "ENDPOINT", `${place}: ${textOf(cause)}. ${remedy}`);
  } finally {
    await session.end();
  }
}

function createSession(connectionString: string): Session {
  try {
    return new pg.Client({
      connectionString,
      fallback_application_name: "firmgraph",
      connectionTimeoutMillis: (Number(process.env.PGCONNECT_TIMEOUT) || CONNECT_SECONDS) * 1000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
    });
  } catch {
    // The parser's own error repeats the address.
    throw badAddress();
  }
}

function textOf(cause: unknown): string {
  const { message, code } = cause as NodeJS.ErrnoException;
  return /password must be a/.test(message) ? "it wants a password" : (message || code || "").replace(/\.$/, "");
}
