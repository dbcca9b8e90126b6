// It gives the server a certificate of its own making, so the server must be a local one that is there for the tests.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import pg from "pg";
import { expect, it, onTestFinished, vi } from "vitest";
import { parseAddress } from "../../src/read/postgres/address.ts";
import { withSession } from "../../src/read/postgres/session.ts";
import { scratch } from "../support/database.ts";
import { certificateFor } from "../support/tls.ts";

async function serveTls({ cert, key }) {
  const admin = new pg.Client();
  await admin.connect();
  const reload = () => admin.query("SELECT pg_reload_conf(), pg_sleep(0.5)");
  for (const [name, text] of Object.entries({ cert, key })) {
    const lines = `SELECT unnest(string_to_array(${pg.escapeLiteral(text.trim())}, E'\\n'))`;
    await admin.query(`COPY (${lines}) TO PROGRAM 'umask 077; cat > firmgraph-test.${name}'`);
    await admin.query(`ALTER SYSTEM SET ssl_${name}_file = 'firmgraph-test.${name}'`);
  }
  onTestFinished(async () => {
    for (const name of ["ssl", "ssl_cert_file", "ssl_key_file"]) await admin.query(`ALTER SYSTEM RESET ${name}`);
    await reload();
    await admin.end();
  });
  return async (isOn) => {
    await admin.query(`ALTER SYSTEM SET ssl = ${isOn}`);
    await reload();
  };
}

it.runIf(process.env.PG_CLUSTER_CONF_ROOT || process.env.PGVERSION)("uses TLS exactly where psql does", async () => {
  const [own, other] = [certificateFor("localhost"), certificateFor("localhost")];
  const setTls = await serveTls(own);
  onTestFinished(() => vi.unstubAllEnvs());
  const SQL = "SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
  const outcomes = new Set();
  for (const isOn of [true, false]) {
    await setTls(isOn);
    for (const root of [join(scratch(), "none.crt"), own.path, other.path]) {
      vi.stubEnv("PGSSLROOTCERT", root);
      for (const mode of ["", "disable", "allow", "prefer", "require", "verify-ca", "verify-full"])
        for (const host of ["localhost", "127.0.0.1"]) {
          const address = `postgres://${host}/postgres${mode && `?sslmode=${mode}`}`;
          const theirs = spawnSync("psql", [address, "-Atc", SQL], { encoding: "utf8" }).stdout.trim();
          const ours = await withSession(parseAddress(address), "", (session) => session.query(SQL)).then(
            ({ rows }) => rows[0].ssl,
            () => "",
          );
          expect(ours, `${address} ${root} ${isOn}`).toBe(theirs);
          outcomes.add(ours);
        }
    }
  }
  expect([...outcomes].sort()).toEqual(["", "false", "true"]);
});
