import { existsSync } from "node:fs";

/** The folder that holds package.json, from the sources and from the build alike. */
export const PACKAGE_ROOT = ["../../", "../../../"]
  .map((path) => new URL(path, import.meta.url))
  .find((folder) => existsSync(new URL("package.json", folder))) as URL;
