import pg from "pg";
import { FirmgraphError } from "../../model/errors.ts";
import type { ConnectionParameters, PostgresAddress } from "./address.ts";
import { clientsFor } from "./clients.ts";

/** Whatever the server's own settings, dates are ISO 8601 in UTC and floats have all their digits. */
const SETTINGS = "SET DateStyle = ISO; SET IntervalStyle = iso_8601; SET TimeZone = UTC; SET extra_float_digits = 3";
/** The classes of SQLSTATE that are faults of the query or the data, and not of the connection. */
const OF_INPUT = /^(0A|2[1-5]|2B|3F|42|54)/;

const IF_ROWS_ARE_HIDDEN =
  "Rows that are hidden would be taken for deleted. Connect as a role with BYPASSRLS, or add row_security=on to the address to take only what this one sees.";

export type Session = pg.Client;

/** Runs `work` on a connection of its own. `remedy` says what a failure has left behind. */
export async function withSession<T>(
  { connection, schema, row_security }: PostgresAddress,
  remedy: string,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const session = await connect(connection);
  try {
    // Off, a query fails where a policy would hide rows from it.
    await session.query(`${SETTINGS}; SET row_security = ${row_security === "on" ? "on" : "off"}`);
    if (schema) await session.query(`SET search_path = ${pg.escapeIdentifier(schema)}`);
    return await work(session);
  } catch (cause) {
    if (cause instanceof FirmgraphError) throw cause;
    const { code = "", routine }: Partial<pg.DatabaseError> = cause instanceof pg.DatabaseError ? cause : {};
    const message = `${placeOf(session)}: ${textOf(cause)}. ${remedy}`;
    if (routine === "check_enable_rls") throw new FirmgraphError("REFUSED", `${message}\n${IF_ROWS_ARE_HIDDEN}`);
    throw new FirmgraphError(OF_INPUT.test(code) ? "BAD_INPUT" : "ENDPOINT", message);
  } finally {
    await session.end();
  }
}

async function connect(parameters: ConnectionParameters): Promise<Session> {
  const faults: string[] = [];
  for (const attempts of clientsFor(parameters)) {
    for (const config of attempts) {
      const session = new pg.Client(config);
      // A lost connection fails the query that is under way too, and is reported from there.
      session.on("error", () => {});
      try {
        await session.connect();
        return session;
      } catch (cause) {
        await session.end();
        const isPassedOver = config !== attempts.at(-1) && /not support SSL/.test(textOf(cause));
        if (!isPassedOver) faults.push(`${placeOf(session)} could not be reached, or refused: ${textOf(cause)}.`);
        if (/timeout/.test(textOf(cause))) break;
      }
    }
  }
  const advice = "Check the address, and PGUSER, PGPASSWORD, PGSSLMODE and PGSSLROOTCERT.";
  throw new FirmgraphError("ENDPOINT", [...new Set(faults), advice].join(" "));
}

function placeOf({ host, port }: Session): string {
  return `PostgreSQL at ${host}:${port}`;
}

function textOf(cause: unknown): string {
  const { message, code } = cause as NodeJS.ErrnoException;
  return /password must be a/.test(message) ? "it wants a password" : (message || code || "").replace(/\.$/, "");
}
