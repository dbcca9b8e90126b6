import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { FirmgraphError } from "../model/errors.ts";
import { parseJson } from "../read/json-text.ts";
import type { Cell } from "../write/sheet.ts";
import { MAX_SQL_BYTES, MAX_SQL_QUERIES, SQL_MILLISECONDS } from "./limits.ts";

const COMMAND = fileURLToPath(new URL("dist/bin/firmgraph.js", PACKAGE_ROOT));
let running = 0;

/** SQLite cannot be interrupted from Node, so each query has a process of its own, which can be stopped. */
export async function queryWithinLimits(database: string, query: string): Promise<Record<string, Cell>[]> {
  if (running >= MAX_SQL_QUERIES)
    throw new FirmgraphError("BUSY", `${MAX_SQL_QUERIES} queries are running already. Try again shortly.`);
  if (query.includes("\0")) throw new FirmgraphError("USAGE", "The query has a null character. Take it out.");
  const parameters = [COMMAND, "sql", `--db=${database}`, "--json", "--timeout", "0", "--", query];
  running++;
  try {
    const limits = { timeout: SQL_MILLISECONDS, maxBuffer: MAX_SQL_BYTES, killSignal: "SIGKILL" } as const;
    return JSON.parse((await promisify(execFile)(process.execPath, parameters, limits)).stdout);
  } catch (cause) {
    const { stdout = "", killed, code } = cause as { stdout?: string; killed?: boolean; code?: unknown };
    if (killed || code === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER") {
      const limits = `${SQL_MILLISECONDS / 1000} seconds or ${MAX_SQL_BYTES / 2 ** 20} MB`;
      throw new FirmgraphError("TOO_LARGE", `The query passed its limit of ${limits}. Narrow it, or add a LIMIT.`);
    }
    const { error } = (parseJson(stdout.slice(stdout.lastIndexOf('{"error"'))) ?? {}) as { error?: FirmgraphError };
    throw error ? new FirmgraphError(error.code, error.message) : cause;
  } finally {
    running--;
  }
}
