import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { once } from "./collections.ts";

const require = createRequire(import.meta.url);

/**
 * Loads a package's CommonJS build when it is first needed. Many commands never need it, and as ES modules the larger
 * packages take several times as long to load.
 */
export function lazyPackage<T>(name: string): () => T {
  return once(() => require(name));
}

/** The version that is installed, or "". Not every package lets its package.json be imported. */
export function versionOf(name: string): string {
  const manifest = require.resolve
    .paths(name)
    ?.map((folder) => join(folder, name, "package.json"))
    .find(existsSync);
  return manifest ? JSON.parse(readFileSync(manifest, "utf8")).version : "";
}
