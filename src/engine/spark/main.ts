// The entry of the bundle that a job ships. `conduct JOB` runs beside spark/driver.py, and `step NAME SETUP GIVEN` in a task.
import "../../base/engine-flags.ts";
import { readFileSync } from "node:fs";
import { type ErrorCode, FirmgraphError } from "../../model/errors.ts";
import { conduct } from "./conduct.ts";
import type { Driver } from "./driver.ts";
import type { Line } from "./mail.ts";
import { readLines, writeLine } from "./pipes.ts";
import { runTask } from "./task.ts";

interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

/** spark/driver.py looks for it in what Spark reports of a failed task. */
const FAILURE_MARK = "firmgraph-failure ";

const input = readLines();
const readJson = (path: string | undefined): never =>
  (path ? JSON.parse(readFileSync(path, "utf8")) : undefined) as never;

function failureOf(error: unknown): Failure {
  if (error instanceof FirmgraphError) return { code: error.code, message: error.message };
  return { code: "ENDPOINT", message: `Node failed: ${(error as Error).stack?.slice(0, 2000) ?? error}` };
}

function* messages(): Generator<Line> {
  for (let next = input.next(); !next.done; next = input.next()) {
    const text = next.value;
    const first = text.indexOf("\t");
    const second = text.indexOf("\t", first + 1);
    yield {
      channel: text.slice(0, first),
      address: Number(text.slice(first + 1, second)),
      payload: text.slice(second + 1),
    };
  }
}

async function serveTask([name, setup, given]: readonly string[]): Promise<void> {
  try {
    await runTask(name, readJson(setup), readJson(given), messages(), ({ channel, address, payload }) =>
      writeLine(1, `${channel}\t${address}\t${payload}`),
    );
  } catch (error) {
    writeLine(2, FAILURE_MARK + JSON.stringify(failureOf(error)));
    process.exitCode = 1;
  }
  // If the input were left unread, Spark would report a broken pipe in place of the message.
  while (!input.next().done);
}

async function serveDriver([job]: readonly string[]): Promise<void> {
  const ask = (call: string, request: object = {}): unknown => {
    writeLine(1, JSON.stringify({ call, request }));
    const { value, failure } = JSON.parse(input.next().value as string) as { value: unknown; failure?: Failure };
    if (failure) throw new FirmgraphError(failure.code, failure.message);
    return value;
  };
  const driver = new Proxy({}, { get: (_, call: string) => async (request?: object) => ask(call, request) }) as Driver;
  try {
    const { records, companies, locations, families, rejects, warnings } = await conduct(
      readJson(job),
      driver,
      (step) => ask("note", { step }),
    );
    ask("finish", { summary: { records, companies, locations, families, rejects, warnings } });
  } catch (error) {
    ask("finish", { error: failureOf(error) });
  }
}

const [mode, ...parameters] = process.argv.slice(2);
await (mode === "step" ? serveTask(parameters) : serveDriver(parameters));
