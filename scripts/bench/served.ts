import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { createInterface } from "node:readline";
import { CLI } from "./workbench.ts";

export interface Served {
  readonly url: string;
  /** Calls a procedure with as little work in the client as can be, so that the times are the server's. */
  call(procedure: string, input?: unknown): Promise<void>;
}

/** Runs `firmgraph serve` on a free port of the loopback address for as long as `work` takes. */
export async function withServer(database: string, work: (server: Served) => Promise<void>): Promise<void> {
  const child = spawn(
    process.execPath,
    [CLI, "serve", "--db", database, "--port", "0", "--log-level", "error", "--json"],
    {
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const exited = once(child, "close");
  const agent = new Agent({ keepAlive: true });
  try {
    let url: string | undefined;
    for await (const line of createInterface(child.stdout)) {
      url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (url) break;
    }
    if (!url) throw new Error("The server did not start.");
    await work({ url, call: (procedure, input) => post(`${url}/trpc/${procedure}`, input, agent) });
  } finally {
    agent.destroy();
    child.kill();
    await exited;
  }
}

function post(url: string, input: unknown, agent: Agent): Promise<void> {
  return new Promise((resolve, reject) => {
    request(url, { method: "POST", agent, headers: { "content-type": "application/json" } }, (response) => {
      const { statusCode } = response;
      response.resume().on("end", () => (statusCode === 200 ? resolve() : reject(new Error(`${url}: ${statusCode}`))));
    })
      .on("error", reject)
      .end(JSON.stringify(input ?? {}));
  });
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
}
