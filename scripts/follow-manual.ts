// Runs the `console` blocks of the manual's pages, and checks that they print what the pages show.
// Each page has a new folder with the files of examples/. `firmgraph` is taken from the path.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exitWithUsage, readArguments } from "./arguments.ts";

const USAGE = "usage: follow-manual.ts [--write] --examples FOLDER PAGE...";
const BLOCK = /(?<=^```console\n).*?(?=^```$)/gms;
const STEP = /^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm;

/** In what a page shows, "…" stands for any text. */
function fits(shown: string, printed: string): boolean {
  const parts = shown.split(/…(?:(?<=^…)\n)?/m).map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s").test(printed);
}

/** Pages leave out the progress on standard error, but show a failure's message. */
function run(command: string, cwd: string): string {
  const { stdout, stderr, status } = spawnSync("bash", ["-o", "pipefail", "-c", command], { cwd, encoding: "utf8" });
  return status === 0 ? stdout : stdout + stderr.slice(Math.max(stderr.search(/^error:/m), 0)) || "(it failed)\n";
}

/** Returns the page with the output of each command that prints something else now. */
function follow(page: string, examples: string): string {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-manual-"));
  try {
    cpSync(examples, folder, { recursive: true });
    return page.replace(BLOCK, (block) =>
      block.replace(STEP, (step, command: string, shown: string) => {
        const printed = run(command, folder);
        if (fits(shown, printed)) return step;
        console.error(`$ ${command}\n--- the page shows\n${shown}--- it prints\n${printed}`);
        return `$ ${command}\n${printed}`;
      }),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const { values, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: { write: { type: "boolean" }, examples: { type: "string", default: "examples" } },
});
if (!positionals.length) exitWithUsage(USAGE);
for (const path of positionals) {
  const page = readFileSync(path, "utf8");
  if (!page.match(BLOCK)) exitWithUsage(`${path} has no console block.`);
  const followed = follow(page, values.examples);
  if (followed === page) continue;
  if (values.write) writeFileSync(path, followed);
  else process.exitCode = 1;
}
