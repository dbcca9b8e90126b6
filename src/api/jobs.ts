import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import type { Progress, ProgressListener } from "../engine/local/resolve/change-set.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { IngestSummary } from "../service/load/ingest.ts";
import type { PublicError } from "./errors.ts";
import { MAX_KEPT_JOBS } from "./limits.ts";

export type Job<Summary = IngestSummary> = { readonly id: string } & (
  | { readonly state: "queued" }
  | { readonly state: "running"; readonly progress: Progress }
  | { readonly state: "done"; readonly summary: Summary }
  | { readonly state: "failed"; readonly error: PublicError }
);

const isOver = ({ state }: Job<unknown>): boolean => state === "done" || state === "failed";

/** Work that runs in the background. It is remembered until the server stops; `runs.list` is the lasting record of loads. */
export class Jobs<Summary = IngestSummary> {
  private readonly jobs = new Map<string, Job<Summary>>();
  private readonly fileNames = new Map<string, string>();
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(private readonly toPublic: (error: unknown) => PublicError) {}

  /** Only a job with a `fileName` is listed while it runs. */
  start(work: (onProgress: ProgressListener) => Promise<Summary>, fileName?: string): Job<Summary> {
    const id = randomUUID();
    const result = work((progress) => this.update({ id, state: "running", progress }));
    const over = [...this.jobs.values()].filter(isOver);
    if (over.length >= MAX_KEPT_JOBS) this.jobs.delete(over[0].id);
    this.update({ id, state: "queued" });
    if (fileName) this.fileNames.set(id, fileName);
    result.then(
      (summary) => this.update({ id, state: "done", summary }),
      (error) => this.update({ id, state: "failed", error: this.toPublic(error) }),
    );
    return this.get(id);
  }

  running(): { id: string; fileName: string }[] {
    return Array.from(this.fileNames, ([id, fileName]) => ({ id, fileName }));
  }

  get(id: string): Job<Summary> {
    const job = this.jobs.get(id);
    if (job) return job;
    throw new FirmgraphError(
      "NOT_FOUND",
      "There is no such job. Jobs are forgotten when the server stops; the list of runs is kept.",
    );
  }

  /** Yields the job now and after changes, until it is over. A slow reader skips to the latest state. */
  async *watch(id: string, signal: AbortSignal | undefined): AsyncGenerator<Job<Summary>> {
    for (;;) {
      const job = this.get(id);
      yield job;
      if (isOver(job)) return;
      if (this.get(id) === job) await once(this.events, id, { signal });
    }
  }

  private update(job: Job<Summary>): void {
    this.jobs.set(job.id, job);
    if (isOver(job)) this.fileNames.delete(job.id);
    this.events.emit(job.id);
  }
}
