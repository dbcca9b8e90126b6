import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const CLI = `${ROOT}dist/bin/firmgraph.js`;

/** Returns the function that runs the built command in a folder. */
export function cliIn(cwd) {
  const run = (...parameters) =>
    spawnSync(process.execPath, [CLI, ...parameters], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  run.json = (...parameters) => {
    const { stdout, stderr, status } = run(...parameters, "--json");
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  return run;
}

/** Starts `firmgraph serve` on a free port. */
export async function serve(database, flags = [], cli = CLI) {
  const child = spawn(process.execPath, [cli, "serve", "--db", database, "--port", "0", ...flags]);
  const log = [];
  createInterface(child.stderr).on("line", (line) => log.push(line));
  const exited = once(child, "close").then(([code]) => code);
  const failed = exited.then(() => Promise.reject(new Error(log.join("\n"))));
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), failed]);
  return {
    url: /http:\S+?(?=,|$)/.exec(line)[0],
    log,
    kill: () => child.kill("SIGKILL"),
    stop() {
      child.kill("SIGTERM");
      return exited;
    },
  };
}
