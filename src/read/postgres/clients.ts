// The connections that psql would try for an address, in its order.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import type { ClientConfig } from "pg";
import { FirmgraphError } from "../../model/errors.ts";
import type { ConnectionParameters } from "./address.ts";

const CONNECT_SECONDS = 30;
/** For each mode, whether each attempt uses TLS. "no-verify" is node-postgres's own. */
const ATTEMPTS = new Map([
  ["disable", [false]],
  ["allow", [false, true]],
  ["prefer", [true, false]],
  ...["require", "no-verify", "verify-ca", "verify-full"].map((mode): [string, boolean[]] => [mode, [true]]),
]);

const variableOf = (name: string): string => `PG${name.replaceAll("_", "").toUpperCase()}`;

/** For each host, the clients to try. */
export function clientsFor(given: ConnectionParameters): ClientConfig[][] {
  const setting = (name: string): string | undefined => given[name] || process.env[variableOf(name)] || undefined;
  const hosts = setting("host") ?? setting("hostaddr");
  // Passing over either where it chooses the server could read the wrong database.
  const isChoosing = hosts?.includes(",") && (setting("target_session_attrs") ?? "any") !== "any";
  const unsupported = !hosts && setting("service") ? "service" : isChoosing && "target_session_attrs";
  if (unsupported)
    throw new FirmgraphError(
      "USAGE",
      `${unsupported} and ${variableOf(unsupported)} are not supported. Leave them out, and name one host in the address.`,
    );
  const bySsl = { true: "verify-full", 1: "verify-full", 0: "disable", false: "disable" }[given.ssl ?? ""];
  const mode =
    given.sslmode ?? bySsl ?? setting("sslmode") ?? (setting("sslrootcert") === "system" ? "verify-full" : "prefer");
  const attempts = ATTEMPTS.get(mode);
  if (!attempts)
    throw new FirmgraphError("USAGE", `There is no such sslmode. Use one of: ${[...ATTEMPTS.keys()].join(", ")}.`);
  const ports = setting("port")?.split(",") ?? [];
  const { dbname, user, password, options, application_name, statement_timeout, sslnegotiation } = given;
  const shared = {
    ...{ user, password, options, application_name, sslnegotiation },
    database: dbname,
    statement_timeout: Number(statement_timeout) || undefined,
    fallback_application_name: "firmgraph",
    connectionTimeoutMillis: (Number(given.connect_timeout ?? process.env.PGCONNECT_TIMEOUT) || CONNECT_SECONDS) * 1000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  } as ClientConfig;
  return (hosts ?? "localhost").split(",").map((host, at) =>
    (host.startsWith("/") ? [false] : attempts).map((usesTls) => ({
      ...shared,
      host: host || "localhost",
      port: Number(ports[ports.length > 1 ? at : 0]) || 5432,
      ssl: usesTls && tlsOptions(mode, host, setting),
    })),
  );
}

function tlsOptions(mode: string, host: string, setting: (name: string) => string | undefined): ConnectionOptions {
  const fileOf = (name: string, usual: string): Buffer | undefined => {
    const path = setting(name) ?? join(homedir(), ".postgresql", usual);
    if (existsSync(path)) return readFileSync(path);
    if (!setting(name) || !mode.startsWith("verify")) return undefined;
    throw new FirmgraphError("NOT_FOUND", `${path} does not exist. Check ${name} and ${variableOf(name)}.`);
  };
  const ca = setting("sslrootcert") === "system" ? undefined : fileOf("sslrootcert", "root.crt");
  return {
    host,
    ca,
    cert: fileOf("sslcert", "postgresql.crt"),
    key: fileOf("sslkey", "postgresql.key"),
    passphrase: setting("sslpassword"),
    rejectUnauthorized: mode.startsWith("verify") || (ca !== undefined && mode !== "no-verify"),
    // Anybody can get a certificate from a public authority, so one of those must also name the host.
    ...(ca && mode !== "verify-full" ? { checkServerIdentity: () => undefined } : {}),
  };
}
