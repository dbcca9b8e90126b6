import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Workspace } from "../engine/local/workspace.ts";
import { waitingQuestions } from "../service/review/queue.ts";
import type { Connection } from "../store/connection.ts";
import { readTotals } from "../store/groups.ts";
import { summariseLoads } from "../store/runs.ts";
import type { OperationThread } from "./operation-thread.ts";

/** What is read at each scrape. */
interface State {
  readonly connection: Connection;
  readonly writer: OperationThread;
  read<T>(work: (workspace: Workspace) => T): T;
}

const LATENCY_SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 5, 30];

export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Counter({
    ...this.named("requests_total", "Requests answered."),
    labelNames: ["route", "status"],
  });
  private readonly latencies = new Histogram({
    ...this.named("request_duration_seconds", "Time until the answer began."),
    labelNames: ["route"],
    buckets: LATENCY_SECONDS,
  });
  private readonly failedLoads = new Counter(
    this.named("load_failures_total", "Loads through this server that failed."),
  );
  private readonly loads = new Counter(
    this.named("loads_total", "Loads that the database has taken, from any process."),
  );
  private readonly lastLoad = new Gauge(this.named("last_load_timestamp_seconds", "When the last load ended, or 0."));
  private readonly lastLoadTime = new Gauge(this.named("last_load_duration_seconds", "How long the last load took."));
  private readonly writes = new Gauge(this.named("write_queue_length", "Writes that run or wait in this server."));
  private readonly questions = new Gauge(this.named("review_queue_length", "Questions that wait for review."));
  private readonly entities = new Gauge({
    ...this.named("entities", "What the database holds."),
    labelNames: ["kind"],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  noteRequest(route: string, status: number, seconds: number): void {
    this.requests.inc({ route, status });
    this.latencies.observe({ route }, seconds);
  }

  noteFailedLoad(): void {
    this.failedLoads.inc();
  }

  async render({ connection, writer, read }: State): Promise<Response> {
    read((workspace) => {
      const { count, last } = summariseLoads(connection);
      this.loads.reset();
      this.loads.inc(count);
      this.lastLoad.set(last ? (Date.parse(last.startedAt) + last.milliseconds) / 1000 : 0);
      this.lastLoadTime.set((last?.milliseconds ?? 0) / 1000);
      this.questions.set(waitingQuestions(workspace, {}).length);
      for (const [kind, total] of Object.entries(readTotals(connection))) this.entities.set({ kind }, total);
    });
    this.writes.set(writer.length);
    return new Response(await this.registry.metrics(), { headers: { "content-type": this.registry.contentType } });
  }

  private named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `firmgraph_${name}`, help, registers: [this.registry] };
  }
}
