// Every thread must be told of each shared batch, which a library's task queue does not offer. Records are shared as
// bytes, since copying and collecting objects costs more than comparing them.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../../base/package-root.ts";
import { FirmgraphError } from "../../../model/errors.ts";
import { Embedder } from "../semantic/embedder.ts";
import type { Shared, Workspace } from "../workspace.ts";
import { Spill } from "./spill.ts";
import { movableBuffers, runTaskHere, type TaskInput, type TaskName, type TaskOutput } from "./tasks.ts";
import type { Message } from "./worker.ts";

const WORKER = new URL("dist/bin/worker.js", PACKAGE_ROOT);
/** Starting threads costs about as much as resolving this many records without them. */
const RECORDS_WORTH_THREADS = 12_000;
/** One thread writes, and it cannot keep more than this many busy. */
const MOST_THREADS = 6;
/** How many tasks wait for each thread. Enough to last while this one writes, and for fusing that is long. */
const BACKLOGS: Readonly<Record<TaskName, number>> = {
  normalise: 6,
  index: 1,
  match: 5,
  cluster: 6,
  fuse: 36,
  relate: 4,
  probe: 3,
};

const MOST_TASKS = 72;
/** For all threads together. A larger young generation is collected less often. */
const YOUNG_MEGABYTES = 192;
/** The index of so many records is worth starting the threads again to be rid of. */
const RECORDS_WORTH_RESTART = 1_000_000;

interface Thread {
  readonly worker: Worker;
  readonly pending: { resolve(output: unknown): void; reject(error: unknown): void }[];
}

/** Runs the resolver's tasks: in this thread while there are few, and in worker threads once there are many. */
export class Pool {
  readonly spill: Spill;
  /** Only where names are compared by meaning. */
  readonly embedder: Embedder | undefined;
  private readonly threads: Thread[] = [];
  private shared: Shared[] = [];
  private failure: unknown;
  private expected = 0;
  private isAlone = false;

  /** `size` is the number of threads that compute. By default it suits the machine and the amount of work. */
  constructor(
    readonly workspace: Workspace,
    private readonly size: number | undefined,
  ) {
    const { semantic } = workspace.config.match;
    this.embedder = semantic && new Embedder(workspace.connection, semantic);
    this.spill = new Spill(workspace.connection.path);
    if (size !== undefined && size > 1) this.start(size);
  }

  /** How many tasks to have under way at a time. */
  widthFor(name: TaskName): number {
    return Math.min(this.threads.length * BACKLOGS[name], MOST_TASKS);
  }

  /** Tells the pool of records that it will have to work on. */
  expect(records: number): void {
    this.expected += records;
    const cores = Math.min(availableParallelism(), MOST_THREADS);
    if (this.size === undefined && !this.threads.length && cores > 1 && this.expected > RECORDS_WORTH_THREADS)
      this.start(cores);
  }

  /** From now on this thread does the work, since the others do not see the database as it does. */
  workAlone(): void {
    this.isAlone = true;
  }

  /** Tells every thread's workspace of something that the run has changed. */
  share(shared: Shared): void {
    this.workspace.adopt(shared);
    this.shared.push(shared);
    for (const { worker } of this.threads) worker.postMessage({ shared } satisfies Message);
  }

  /** The input's buffers may be moved to another thread, so the caller must not use them again. */
  run<N extends TaskName>(name: N, input: TaskInput<N>): Promise<TaskOutput<N>> {
    if (!this.threads.length || this.isAlone) return Promise.resolve(runTaskHere(this.workspace, name, input));
    if (this.failure) throw this.failure;
    const thread = this.threads.reduce((idlest, other) =>
      other.pending.length < idlest.pending.length ? other : idlest,
    );
    const output = new Promise<unknown>((resolve, reject) => thread.pending.push({ resolve, reject }));
    thread.worker.postMessage({ name, input } satisfies Message, movableBuffers(input));
    // It is awaited later, and a failure before then must not count as unhandled.
    output.catch(() => {});
    return output as Promise<TaskOutput<N>>;
  }

  /** Runs a task on each input, a few at a time, and gives the outputs in order. The first are under way when it returns. */
  map<N extends TaskName>(name: N, inputs: Iterable<TaskInput<N>>): AsyncIterable<TaskOutput<N>> {
    const waiting = inputs[Symbol.iterator]();
    const underWay: Promise<TaskOutput<N>>[] = [];
    const fill = (count: number): void => {
      while (underWay.length < count) {
        const next = waiting.next();
        if (next.done) return;
        underWay.push(this.run(name, next.value));
      }
    };
    const width = this.widthFor(name);
    fill(width);
    return (async function* () {
      for (fill(width + 1); underWay.length; fill(width + 1)) yield await (underWay.shift() as Promise<TaskOutput<N>>);
    })();
  }

  /** For a run that has stored its index and has no more pairs to score. Shared memory goes only with the last thread that saw it. */
  async releaseIndex(): Promise<void> {
    const count = this.threads.length;
    if (this.expected < RECORDS_WORTH_RESTART) return;
    await this.stopThreads();
    this.shared = this.shared.filter(({ kind }) => kind !== "pages");
    this.workspace.forgetIndex();
    this.start(count);
  }

  /** The threads start to stop at once. */
  async close(): Promise<void> {
    await Promise.all([this.stopThreads(), this.embedder?.close()]);
    this.spill.close();
  }

  private async stopThreads(): Promise<void> {
    const threads = this.threads.splice(0);
    const stop = ({ worker, pending }: Thread): Promise<unknown> => {
      if (pending.length || this.failure) return worker.terminate();
      worker.postMessage("stop" satisfies Message);
      return new Promise((resolve) => worker.once("exit", resolve));
    };
    await Promise.all(threads.map(stop));
  }

  private start(count: number): void {
    const { connection, config } = this.workspace;
    for (let index = 0; index < count; index++) {
      const worker = new Worker(WORKER, {
        workerData: { path: connection.path, config },
        execArgv: [],
        resourceLimits: { maxYoungGenerationSizeMb: Math.max(YOUNG_MEGABYTES / count, YOUNG_MEGABYTES / 4) },
      });
      const thread: Thread = { worker, pending: [] };
      worker.on("message", (output) => thread.pending.shift()?.resolve(output));
      worker.on("error", (error: NodeJS.ErrnoException) => {
        const isMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
        this.failure = isMemory
          ? new FirmgraphError(
              "TOO_LARGE",
              "The load ran out of memory, and nothing was changed. Load it in parts with --append.",
            )
          : error;
        for (const { reject } of thread.pending.splice(0)) reject(this.failure);
      });
      for (const shared of this.shared) worker.postMessage({ shared } satisfies Message);
      this.threads.push(thread);
    }
  }
}
