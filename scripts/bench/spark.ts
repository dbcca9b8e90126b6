// A Spark job beside a load of the same files. It needs `spark-submit`, and GNU time to count every process's seconds.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { groupBy } from "../../src/base/collections.ts";
import { generateSample } from "../sample/generate.ts";
import { CLI, REGISTER_SHARE, report, type Workbench } from "./workbench.ts";

interface SparkEvent {
  readonly Event: string;
  readonly Properties?: { readonly "spark.job.description"?: string };
  readonly "Stage IDs"?: readonly number[];
  readonly "Stage ID"?: number;
  readonly "Task Metrics"?: {
    readonly "Executor Run Time": number;
    readonly "Shuffle Write Metrics": { readonly "Shuffle Bytes Written": number };
  };
}

interface TaskCost {
  readonly step: string;
  readonly stage: number;
  readonly seconds: number;
  readonly shuffled: number;
}

const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

function timed(label: string, ...parameters: string[]): number {
  const { stderr, status } = spawnSync("time", ["-f", "%e %U %S %M", process.execPath, CLI, ...parameters], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr ?? "GNU time is not installed.");
  const [elapsed, user, system, kilobytes] = (stderr.trim().split("\n").at(-1) as string).split(" ").map(Number);
  console.log(
    `  ${label}: ${elapsed} s, ${(user + system).toFixed(0)} s of processor, largest process ${(kilobytes / 1024).toFixed(0)} MB`,
  );
  return user + system;
}

function tasksIn(log: string): TaskCost[] {
  const steps = new Map<number, string>();
  return log
    .trim()
    .split("\n")
    .flatMap((line) => {
      const event: SparkEvent = JSON.parse(line);
      for (const stage of event["Stage IDs"] ?? []) steps.set(stage, event.Properties?.["spark.job.description"] ?? "");
      const [stage = 0, metrics] = [event["Stage ID"], event["Task Metrics"]];
      if (event.Event !== "SparkListenerTaskEnd" || !metrics) return [];
      const shuffled = metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"];
      return { step: steps.get(stage) as string, stage, seconds: metrics["Executor Run Time"] / 1000, shuffled };
    });
}

export function benchSpark(bench: Workbench): void {
  const { sources } = generateSample(bench.path("spark-lists"), bench.records, 1, REGISTER_SHARE);
  const events = bench.path("events");
  mkdirSync(events);
  const settings = { enabled: true, dir: events, compress: false, "rolling.enabled": false };
  const options = Object.entries(settings).flatMap(([name, value]) => ["--conf", `spark.eventLog.${name}=${value}`]);
  const local = timed("load", "ingest", ...sources, "--db", bench.path("spark-local.db"));
  const spark = timed(
    "spark",
    "spark",
    ...sources,
    "--out",
    bench.path("out"),
    "--master",
    `local[${availableParallelism()}]`,
    ...options,
  );

  const tasks = tasksIn(
    readFileSync(join(events, readdirSync(events).find((name) => !name.startsWith(".")) as string), "utf8"),
  );
  for (const [step, own] of groupBy(tasks, (task) => task.step)) {
    const stages = [...groupBy(own, ({ stage }) => stage).values()].map((stage) => stage.map(({ seconds }) => seconds));
    const [main] = stages.sort((a, b) => total(b) - total(a));
    const share = ((Math.max(...main) / total(main)) * 100).toFixed(0);
    const megabytes = (total(own.map(({ shuffled }) => shuffled)) / 1e6).toFixed(0);
    console.log(
      `  ${step.padEnd(24)} ${total(main).toFixed(0).padStart(5)} s in ${main.length} tasks, the largest ${share}%, ${megabytes} MB shuffled`,
    );
  }
  console.log(
    `  shuffled: ${(total(tasks.map(({ shuffled }) => shuffled)) / bench.records).toFixed(0)} bytes a record`,
  );
  report("processor time, against a load", spark / local, 4);
}
