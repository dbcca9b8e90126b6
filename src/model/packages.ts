import { createRequire } from "node:module";
import { once } from "./collections.ts";

const require = createRequire(import.meta.url);

/**
 * Loads a package's CommonJS build when it is first needed. Many commands never need it, and as ES modules the larger
 * packages take several times as long to load.
 */
export function lazyPackage<T>(name: string): () => T {
  return once(() => require(name));
}
