import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { extractBrands } from "./extract-brands.ts";

const root = new URL("../", import.meta.url);

function runTool(script: string, ...parameters: string[]): void {
  execFileSync(process.execPath, [fileURLToPath(new URL(`node_modules/${script}`, root)), ...parameters], {
    cwd: root,
    stdio: "inherit",
  });
}

rmSync(new URL("dist", root), { recursive: true, force: true });
extractBrands();
runTool("typescript/bin/tsc", "--project", "tsconfig.build.json");
chmodSync(new URL("dist/src/cli/main.js", root), 0o755);
// Written last: it tells scripts/ensure-built.js that the build is whole.
writeFileSync(new URL("dist/.built", root), "");
