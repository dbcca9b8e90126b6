import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import type { Handler } from "hono";
import { PACKAGE_ROOT } from "../base/package-root.ts";

const FOLDER = new URL("dist/app/", PACKAGE_ROOT);
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Serves the built review app from memory, so no request ever names a file on disk. */
export function staticApp(): Handler {
  const names = existsSync(FOLDER)
    ? readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"))
    : [];
  const files = new Map(
    names.filter((name) => TYPES[extname(name)]).map((name) => [`/${name}`, readFileSync(new URL(name, FOLDER))]),
  );
  return (context) => {
    const { path } = context.req;
    // Every view of the app has its own URL, and all of them start from one page.
    const name = files.has(path) || path.startsWith("/assets/") ? path : "/index.html";
    const file = files.get(name);
    if (!file) return context.text("Not found.", 404);
    const cache = name.startsWith("/assets/") ? "public, max-age=31536000, immutable" : "no-cache";
    return context.body(file, 200, { "content-type": TYPES[extname(name)], "cache-control": cache });
  };
}
