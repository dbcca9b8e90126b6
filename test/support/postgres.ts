// These tests need a server that the PG* variables name, and a user who may create databases.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import pg from "pg";
import { onTestFinished } from "vitest";

/** A new database for the length of one test. Its `address` leaves all else to the variables. */
export async function newDatabase(setup = "") {
  if (!process.env.PGHOST) throw new Error("Set PGHOST, PGUSER and PGPASSWORD, or run the tests under pg_virtualenv.");
  const name = `firmgraph_${randomUUID().replaceAll("-", "")}`;
  const admin = new pg.Client();
  await admin.connect();
  await admin.query(`CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE template0`);
  const client = new pg.Client({ database: name });
  await client.connect();
  onTestFinished(async () => {
    await client.end();
    await admin.query(`DROP DATABASE ${name} WITH (FORCE)`);
    await admin.end();
  });
  await client.query(setup);
  return { name, address: `postgres:///${name}`, sql: async (text) => (await client.query(text)).rows };
}

/** An address that leads to the database until so many bytes have passed either way, and then hangs up politely. */
export async function droppingAfter(bytes, name) {
  const proxy = createServer((near) => {
    const far = connect(Number(process.env.PGPORT ?? 5432), process.env.PGHOST);
    let passed = 0;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on("error", () => {}).on("close", () => to.end());
      from.on("data", (chunk) => {
        passed += chunk.length;
        if (passed < bytes) to.write(chunk);
        else to.end();
      });
    }
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  return `postgres://127.0.0.1:${proxy.address().port}/${name}`;
}
