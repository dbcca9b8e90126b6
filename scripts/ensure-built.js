// Installs and builds if that is needed. It runs before any package is there, so it is plain JavaScript.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../", import.meta.url));
const at = (...path) => join(root, ...path);
const npm = (command) => execSync(`npm ${command}`, { cwd: root, stdio: ["ignore", 2, 2] });

// better-sqlite3 can take minutes to compile, so packages are installed again only when the lock file changes.
const installStamp = at("node_modules", ".firmgraph-installed");
const wanted = createHash("sha256")
  .update(readFileSync(at("package-lock.json")))
  .digest("hex");
if (!existsSync(installStamp) || readFileSync(installStamp, "utf8") !== wanted) {
  npm(existsSync(at("node_modules")) ? "install --include=dev --no-save" : "ci --include=dev");
  writeFileSync(installStamp, wanted);
}

const builtAt = statSync(at("dist", ".built"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isNewer = (folder) =>
  readdirSync(at(folder), { recursive: true }).some((name) => statSync(at(folder, name)).mtimeMs > builtAt);
if (["src", "client", "spark"].some(isNewer)) npm("run build");
