import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import { type Job, MANIFEST, requireSparkSettings, type Totals } from "../../engine/spark/job.ts";
import { requireKnownFindings } from "../../match/model/given-weights.ts";
import { parseConfig } from "../../model/config.ts";
import { type ErrorCode, FirmgraphError } from "../../model/errors.ts";
import { isPostgres } from "../../read/postgres/address.ts";

export interface SparkSummary extends Totals {
  readonly warnings: readonly string[];
}

interface Outcome {
  readonly summary?: SparkSummary;
  readonly error?: { readonly code: ErrorCode; readonly message: string };
}

const SHIPPED = ["driver.py", "firmgraph.mjs"];
const OUTCOME_MARK = "firmgraph-outcome ";

/** Writes the driver, the bundle and job.json. Returns the arguments of `spark-submit` that run them with `options`. */
export function writeJob(job: Job, folder: string, options: readonly string[]): string[] {
  if ([...job.inputs, job.out, job.previous].some(isPostgres))
    throw new FirmgraphError(
      "USAGE",
      "A Spark job reads and writes files, not PostgreSQL. Save the table as Parquet first.",
    );
  requireSparkSettings(job.config);
  requireKnownFindings(job.config.match, parseConfig({}).match);
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of SHIPPED) copyFileSync(new URL(`dist/spark/${name}`, PACKAGE_ROOT), join(folder, name));
    writeFileSync(join(folder, "job.json"), `${JSON.stringify(job, null, 2)}\n`);
  } catch (cause) {
    const fault = `${folder} could not be written (${(cause as NodeJS.ErrnoException).code})`;
    throw new FirmgraphError("STORAGE", `${fault}. Check that it is a folder, is writable and has space.`, { cause });
  }
  // Spark heeds only the last --files, so the user's own are joined to ours.
  const words = options.flatMap((word) => (word.startsWith("--files=") ? word.split(/=(.*)/s, 2) : word));
  const isFiles = (at: number): boolean => words[at] === "--files";
  const own = words.flatMap((word, at) => (isFiles(at - 1) ? word : (/^spark\.files=(.+)/s.exec(word)?.[1] ?? [])));
  const files = [...own, ...["firmgraph.mjs", "job.json"].map((name) => join(folder, name))];
  return [
    ...words.filter((_, at) => !isFiles(at) && !isFiles(at - 1)),
    "--files",
    files.join(),
    join(folder, "driver.py"),
  ];
}

/** `options` go to `spark-submit`, and `log` gets what that prints. Only the job's own word counts as success. */
export async function submit(
  given: Job,
  options: readonly string[],
  log: (line: string) => void,
): Promise<SparkSummary> {
  const job = { ...given, id: randomUUID() };
  // In cluster mode the driver speaks elsewhere, and spark-submit may exit with 0 whatever became of it.
  const here = [...options, "--master", "local[1]", "--deploy-mode", "client"];
  const summary = (await run(job, options, log)) ?? (await run({ ...job, isEnquiry: true }, here, log));
  if (summary) return summary;
  throw new FirmgraphError(
    "ENDPOINT",
    `spark-submit has ended with no word from the job. It has succeeded only if ${job.out}/${MANIFEST} exists: see the driver's log on the cluster.`,
  );
}

async function run(
  job: Job,
  options: readonly string[],
  log: (line: string) => void,
): Promise<SparkSummary | undefined> {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-job-"));
  try {
    const parameters = writeJob(job, folder, options);
    const program = findSparkSubmit();
    requireJava();
    // In local mode the tasks then find this very Node, and a Spark from pip finds the Python that it was installed for.
    const PATH = [dirname(program), process.env.PATH, dirname(process.execPath)].join(delimiter);
    const child = spawn(program, parameters, {
      env: { SPARK_SUBMIT_OPTS: javaOptions(options), ...process.env, PATH },
      stdio: ["ignore", "pipe", "pipe"],
    });
    let outcome: Outcome = {};
    for (const stream of [child.stdout, child.stderr]) {
      createInterface(stream).on("line", (line) => {
        if (line.startsWith(OUTCOME_MARK)) outcome = JSON.parse(line.slice(OUTCOME_MARK.length));
        else log(line);
      });
    }
    const [status] = await once(child, "close");
    if (outcome.error) throw new FirmgraphError(outcome.error.code, outcome.error.message);
    if (status === 0) return outcome.summary;
    throw new FirmgraphError(
      "ENDPOINT",
      "spark-submit failed, and its messages are above. It needs Python 3.10 or later, and Java 17 or later.",
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Java only moves bytes here. Its optimising compiler and its default collector would take a fifth of a local job's time. */
function javaOptions(options: readonly string[]): string {
  const { SPARK_HOME = "", SPARK_CONF_DIR = join(SPARK_HOME, "conf"), JAVA_TOOL_OPTIONS } = process.env;
  const defaults = join(SPARK_CONF_DIR, "spark-defaults.conf");
  const given = [...options, JAVA_TOOL_OPTIONS, existsSync(defaults) && readFileSync(defaults, "utf8")].join(" ");
  // Java refuses to start with two collectors.
  return /Use\w+GC|--properties-file/.test(given) ? "" : "-XX:+UseParallelGC -XX:TieredStopAtLevel=1";
}

function findSparkSubmit(): string {
  const { PATH = "", SPARK_HOME } = process.env;
  const folders = [...PATH.split(delimiter), ...(SPARK_HOME ? [join(SPARK_HOME, "bin")] : [])];
  const found = folders.map((folder) => join(folder, "spark-submit")).find(existsSync);
  if (found) return found;
  throw new FirmgraphError(
    "ENDPOINT",
    'spark-submit is neither on the path nor under SPARK_HOME. Install Spark, for one with "pip install pyspark", and Java 17 or later.',
  );
}

function requireJava(): void {
  const { JAVA_HOME } = process.env;
  if (!spawnSync(JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java", ["-version"]).error) return;
  throw new FirmgraphError(
    "ENDPOINT",
    "Spark needs Java, and none was found. Install Java 17 or later, and put it on the path or set JAVA_HOME.",
  );
}
