// A thread that does the server's writes, its reports or its matches, one at a time.
import { constants, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { internTexts } from "../base/intern.ts";
import type { Progress } from "../engine/local/resolve/change-set.ts";
import { type ErrorCode, FirmgraphError } from "../model/errors.ts";
import { Connection } from "../store/connection.ts";
import { OPERATIONS, type OperationName } from "./operations.ts";

export type WorkerRequest = { readonly name: OperationName; readonly input: unknown } | "stop";

export type WorkerReply =
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "failure"; readonly code: ErrorCode | undefined; readonly message: string };

// On Linux a priority belongs to a thread and those that it starts, so queries go before a load. Elsewhere it is the process's.
if (process.platform === "linux") setPriority(constants.priority.PRIORITY_LOW);

const connection = new Connection(workerData.database);
const reply = (message: WorkerReply): void => parentPort?.postMessage(message);

parentPort?.on("message", async (request: WorkerRequest) => {
  if (request === "stop") {
    connection.close();
    return parentPort?.close();
  }
  try {
    const result = await OPERATIONS[request.name](connection, internTexts(request.input) as never, (progress) =>
      reply({ kind: "progress", progress }),
    );
    reply({ kind: "result", result });
  } catch (error) {
    if (error instanceof FirmgraphError) reply({ kind: "failure", code: error.code, message: error.message });
    else reply({ kind: "failure", code: undefined, message: (error as Error).stack ?? String(error) });
  }
});
