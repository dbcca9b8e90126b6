import { spawn } from "node:child_process";
import { once } from "node:events";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Runs this command again with more arguments, and takes on its exit code. Returns false if it had to be stopped.
 * SQLite cannot be interrupted from Node, not even by ending its thread, so the work needs a process of its own.
 */
export async function runAgainWithin(seconds: number, more: readonly string[]): Promise<boolean> {
  const [script, command, ...rest] = process.argv.slice(1);
  const end = rest.includes("--") ? rest.indexOf("--") : rest.length;
  const parameters = [...process.execArgv, script, command, ...rest.toSpliced(end, 0, ...more)];
  const child = spawn(process.execPath, parameters, { stdio: "inherit" });
  let isLate = false;
  const timer = setTimeout(
    () => {
      isLate = true;
      child.kill("SIGKILL");
    },
    Math.min(seconds * 1000, LONGEST_TIMER),
  );
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, "exit");
  clearTimeout(timer);
  process.exitCode = code ?? 1;
  return !isLate;
}
