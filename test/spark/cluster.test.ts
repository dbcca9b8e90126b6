// On a standalone master with two workers, each in a folder of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { CLI } from "../support/cli.ts";
import { scratch, writeFile } from "../support/database.ts";
import { decidedSample } from "../support/decided-sample.ts";
import { TABLE_NAMES, tablesOfDatabase, tablesOfJob, withoutIds } from "../support/spark.ts";
import { freePort } from "../support/tls.ts";

const env = { ...process.env, SPARK_LOCAL_IP: "127.0.0.1", SPARK_DAEMON_JAVA_OPTS: "-XX:TieredStopAtLevel=1" };

function start(program, parameters, cwd = scratch()) {
  const child = spawn(program, parameters, { cwd, env: { ...env, SPARK_LOCAL_DIRS: cwd }, detached: true });
  let said = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (said = `${said}${chunk}`));
  const kill = () => void (child.exitCode ?? child.signalCode ?? process.kill(-child.pid, "SIGKILL"));
  onTestFinished(kill);
  const says = (pattern) => vi.waitFor(() => expect(said).toMatch(pattern), { timeout: 240_000, interval: 100 });
  return { kill, says, ended: once(child, "close").then(([status]) => ({ status, said })) };
}

it("says that it waits for workers, and gives the tables of a load though one of two is killed", async () => {
  const sample = await decidedSample(1000);
  const port = await freePort();
  const master = `spark://127.0.0.1:${port}`;
  const daemon = (name, ...more) =>
    start("spark-class", [`org.apache.spark.deploy.${name}`, "--host", "127.0.0.1", "--webui-port", "0", ...more]);
  await daemon("master.Master", "--port", `${port}`).says(/elected leader/);

  const decisions = writeFile(sample.folder, "decisions.json", JSON.stringify(sample.decisions));
  const out = join(sample.folder, "out");
  const settings = ["spark.ui.enabled=false", "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"];
  const job = start(process.execPath, [
    ...[
      CLI,
      "spark",
      ...sample.inputs,
      "--decisions",
      decisions,
      "--out",
      out,
      "--partitions",
      "2",
      "--master",
      master,
    ],
    ...settings.flatMap((setting) => ["--conf", setting]),
  ]);
  await job.says(/has not accepted any resources/);
  const workers = [1, 2].map(() =>
    daemon("worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", scratch(), master),
  );
  for (const worker of workers) await worker.says(/Launch command/);
  await job.says(/(firmgraph: [^\n]+\n.*){7}/s);
  workers[0].kill();

  const { status, said } = await job.ended;
  expect(status, said).toBe(0);
  expect(said).toMatch(/Lost executor/);
  expect(withoutIds(await tablesOfJob(out, TABLE_NAMES))).toEqual(
    withoutIds(await tablesOfDatabase(sample, TABLE_NAMES)),
  );
});
