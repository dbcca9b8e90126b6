import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { expect, it } from "vitest";
import { ROOT } from "./support/cli.ts";

/** A folder imports only those before it. */
const FOLDERS =
  "base model read normalize match cluster fuse engine/steps engine/spark store engine/local write service api cli".split(
    " ",
  );
const PURE = ["normalize", "match", "cluster", "fuse", "engine/steps"];

const files = readdirSync(`${ROOT}src`, { recursive: true }).filter(
  (file) => file.endsWith(".ts") && file !== "index.ts",
);
const textOf = (file) => readFileSync(`${ROOT}src/${file}`, "utf8");
const named = (file) => Array.from(textOf(file).matchAll(/(?:from |import\(|import )"([^"]+)"/g), ([, name]) => name);
const imports = new Map(
  files.map((file) => [
    file,
    named(file).flatMap((name) => (/^\..*\.ts$/.test(name) ? join(dirname(file), name) : [])),
  ]),
);
const rankOf = (file) => FOLDERS.findIndex((folder) => file.startsWith(`${folder}/`));

it("has every file in a known folder, and no import from a later one", () => {
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  expect([...imports.values()].flat().length).toBeGreaterThan(files.length);
  const upward = files.flatMap((file) =>
    imports.get(file).flatMap((other) => (rankOf(other) > rankOf(file) ? `${file} imports ${other}` : [])),
  );
  expect(upward).toEqual([]);
});

it("has no circle of imports, even of types", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, `a circle through ${file}`).not.toContain(file);
    if (cleared.has(file)) return;
    for (const other of imports.get(file)) visit(other, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
});

it("keeps files, threads and the network out of the pure folders, and SQL in the store", () => {
  const isImpure = (name) => /^(node:(?!buffer$|url$)|better-sqlite3)/.test(name);
  expect(files.filter((file) => PURE.includes(FOLDERS[rankOf(file)]) && named(file).some(isImpure))).toEqual([]);
  const hasSql = (file) =>
    /\.(db\.\w+|prepare|pragma)\b|connection\.(run|get|all|rows|column|value|iterate)\b/.test(textOf(file));
  expect(files.filter((file) => !file.startsWith("store/") && hasSql(file))).toEqual([]);
});
