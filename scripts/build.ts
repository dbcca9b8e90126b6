import { spawnSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.ts";
import { extractHanVariants } from "./extract-han-variants.ts";

const root = new URL("../", import.meta.url);

function runTool(script: string, ...parameters: string[]): void {
  const path = fileURLToPath(new URL(`node_modules/${script}`, root));
  const { status } = spawnSync(process.execPath, [path, ...parameters], { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync(new URL("dist", root), { recursive: true, force: true });
extractHanVariants();
// Reading names and words needs the table that was just written.
(await import("./extract-brands.ts")).extractBrands();
(await import("./extract-lexicon.ts")).extractLexicon();
runTool("typescript/bin/tsc", "--project", "tsconfig.build.json");
(await import("./response-schemas.ts")).writeResponseSchemas(root);
await bundle(root);
await (await import("./bundle-spark.ts")).bundleSpark(root);
runTool("vite/bin/vite.js", "build", "client/app");
chmodSync(new URL("dist/bin/firmgraph.js", root), 0o755);
// Written last: it tells scripts/ensure-built.js that the build is whole.
writeFileSync(new URL("dist/.built", root), "");
