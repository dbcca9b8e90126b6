// A thread of the pool. Its connection sees the database as it was before the run, and what the run has changed is shared with it.
import { constants, getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { internTexts } from "../../../base/intern.ts";
import { Connection } from "../../../store/connection.ts";
import { CACHED_IN_A_RUN, type Shared, Workspace } from "../workspace.ts";
import { movableBuffers, runTaskHere, type TaskInput, type TaskName } from "./tasks.ts";

export type Message =
  { readonly shared: Shared } | { readonly name: TaskName; readonly input: TaskInput<TaskName> } | "stop";

// The thread that writes is the one that a load ends up waiting for. Only on Linux does a thread have a priority of its own.
const NICENESS = 5;
if (process.platform === "linux") setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));

const connection = new Connection(workerData.path);
const workspace = new Workspace(connection, workerData.config, CACHED_IN_A_RUN);

parentPort?.on("message", (message: Message) => {
  if (message === "stop") {
    connection.close();
    parentPort?.close();
  } else if ("shared" in message) workspace.adopt(message.shared);
  else {
    const output = connection.read(() => runTaskHere(workspace, message.name, internTexts(message.input)));
    parentPort?.postMessage(output, movableBuffers(output));
  }
});
