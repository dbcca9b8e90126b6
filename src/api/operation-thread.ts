import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import type { ProgressListener } from "../engine/local/resolve/change-set.ts";
import { FirmgraphError } from "../model/errors.ts";
import { MAX_WAITING_OPERATIONS } from "./limits.ts";
import type { WorkerReply, WorkerRequest } from "./operation-worker.ts";
import type { InputOf, OperationName, ResultOf } from "./operations.ts";

const stopping = (): FirmgraphError =>
  new FirmgraphError("BUSY", "The server is stopping, so nothing was changed. Try again when it is back.");

/** Runs operations in order on a worker thread, so that queries never wait for one. */
export class OperationThread {
  private worker: Worker | undefined = undefined;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private isStopped = false;

  constructor(private readonly database: string) {}

  /** How many operations run or wait. */
  get length(): number {
    return this.waiting;
  }

  run<N extends OperationName>(name: N, input: InputOf<N>, onProgress?: ProgressListener): Promise<ResultOf<N>> {
    if (this.waiting >= MAX_WAITING_OPERATIONS) {
      return Promise.reject(
        new FirmgraphError("BUSY", `${MAX_WAITING_OPERATIONS} calls are waiting already. Try again shortly.`),
      );
    }
    this.waiting++;
    const result = this.last.then(() => this.send({ name, input }, onProgress)).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    return result as Promise<ResultOf<N>>;
  }

  /** Lets the running operation finish for a while. One that takes longer is rolled back, and those waiting are refused. */
  async stop(graceMilliseconds: number): Promise<void> {
    this.isStopped = true;
    const isIdle = await Promise.race([this.last.then(() => true), sleep(graceMilliseconds, false, { ref: false })]);
    const { worker } = this;
    if (!worker) return;
    if (!isIdle) return void (await worker.terminate());
    worker.postMessage("stop" satisfies WorkerRequest);
    await once(worker, "exit");
  }

  private send(request: WorkerRequest, onProgress: ProgressListener | undefined): Promise<unknown> {
    if (this.isStopped) throw stopping();
    this.worker ??= this.start();
    const { worker } = this;
    return new Promise((resolve, reject) => {
      const onMessage = (reply: WorkerReply): void => {
        if (reply.kind === "progress") {
          onProgress?.(reply.progress);
          return;
        }
        worker.off("message", onMessage).off("error", reject).off("exit", onExit);
        if (reply.kind === "result") resolve(reply.result);
        else reject(reply.code ? new FirmgraphError(reply.code, reply.message) : new Error(reply.message));
      };
      const onExit = (): void => reject(stopping());
      worker.on("message", onMessage).on("error", reject).on("exit", onExit).postMessage(request);
    });
  }

  /** A worker that dies, as when a load runs out of memory, takes its transaction with it. The next operation gets a new one. */
  private start(): Worker {
    const worker = new Worker(new URL("dist/bin/operation-worker.js", PACKAGE_ROOT), {
      workerData: { database: this.database },
    });
    const forget = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    return worker.on("error", forget).on("exit", forget);
  }
}
