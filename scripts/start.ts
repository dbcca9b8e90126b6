// `npm start`: resolves the files given, or a generated sample, and serves the result.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeShowcase } from "./sample/showcase.ts";

const CLI = fileURLToPath(new URL("../dist/bin/firmgraph.js", import.meta.url));
const SAMPLE = fileURLToPath(new URL("../sample", import.meta.url));
const SERVE_FLAGS = ["--port", "--host"];

async function firmgraph(...parameters: string[]): Promise<void> {
  // npm moves to the package's folder, and the user's paths start from where they were.
  const child = spawn(process.execPath, [CLI, ...parameters], { stdio: "inherit", cwd: process.env.INIT_CWD });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, "exit");
  if (code !== 0) process.exit(code ?? 1);
}

/** Removes a flag with its value from `parameters`, and returns them. */
function take(parameters: string[], flag: string): string[] {
  const at = parameters.findIndex((parameter) => parameter === flag || parameter.startsWith(`${flag}=`));
  return at < 0 ? [] : parameters.splice(at, parameters[at] === flag ? 2 : 1);
}

const parameters = process.argv.slice(2);
const serving = SERVE_FLAGS.flatMap((flag) => take(parameters, flag));
const database = take(parameters, "--db");
if (!parameters.length) {
  if (!existsSync(join(SAMPLE, "lists"))) writeShowcase(join(SAMPLE, "lists"));
  parameters.push(join(SAMPLE, "lists"));
  if (!database.length) database.push("--db", join(SAMPLE, "lists.db"));
}
await firmgraph("ingest", ...parameters, ...database);
await firmgraph("serve", "--log-level", "error", ...serving, ...database);
