// Unbundled, each thread would load hundreds of modules. Packages are left out, so that the library and the threads use one version.
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "rolldown";

/** To import a CommonJS package, Node first scans its text for exports, which takes longer than running it. */
const COMMON_JS = ["better-sqlite3", "cli-progress", "iconv-lite", "tldts"];
const REQUIRED = "\0required:";

const leavePackagesOut: Plugin = {
  name: "leave-packages-out",
  resolveId(id, importer) {
    if (!importer || id.startsWith(".") || isAbsolute(id)) return null;
    return COMMON_JS.includes(id) && !importer.startsWith(REQUIRED) ? REQUIRED + id : { id, external: true };
  },
  load: (id) => (id.startsWith(REQUIRED) ? `module.exports = require("${id.slice(REQUIRED.length)}");` : null),
};

/**
 * Joins the project's own modules into a few files for the command and its threads, each of which would otherwise load
 * hundreds. Packages stay outside, so that the library and the threads always use the same version of each.
 */
export async function bundle(root: URL): Promise<void> {
  await build({
    cwd: fileURLToPath(root),
    input: {
      firmgraph: "src/cli/main.ts",
      worker: "src/engine/local/threads/worker.ts",
      "download-worker": "src/api/download-worker.ts",
      "operation-worker": "src/api/operation-worker.ts",
    },
    platform: "node",
    plugins: [leavePackagesOut],
    output: { dir: "dist/bin", format: "esm" },
  });
}
