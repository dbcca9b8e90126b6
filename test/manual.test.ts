import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, it } from "vitest";
import * as library from "../src/index.ts";
import { CLI, ROOT } from "./support/cli.ts";
import { scratch, writeFile } from "./support/database.ts";

const PAGES = ["README.md", ...readdirSync(`${ROOT}docs`, { recursive: true }).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith(".md"),
);
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

function follow(page) {
  const bin = scratch();
  symlinkSync(CLI, join(bin, "firmgraph"));
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  const { status, stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/follow-manual.ts", page], {
    cwd: ROOT,
    env,
    encoding: "utf8",
  });
  return { status, stderr };
}

it.each(PAGES.filter((page) => textOf(page).includes("```console")))("%s shows what its commands print", (page) => {
  expect(follow(page)).toEqual({ status: 0, stderr: "" });
});

it("fails a page that shows something else", () => {
  const page = writeFile(scratch(), "page.md", "```console\n$ echo one\ntwo\n```\n");
  expect(follow(page)).toEqual({ status: 1, stderr: expect.stringContaining("it prints\none") });
});

it("has no link that leads nowhere", () => {
  const anchorsOf = (page) =>
    Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

it("describes every function and method of the library", () => {
  const names = [...Object.keys(library), ...Object.getOwnPropertyNames(library.Firmgraph.prototype)];
  const missing = names.filter((name) => !new RegExp(`[\`. ]${name}[(\`]`).test(textOf("docs/library.md")));
  expect(missing).toEqual(["constructor"]);
});

it("exports every type that the library takes or gives", () => {
  const exported = textOf("src/index.ts");
  const signatures = ["firmgraph", "files/dedupe", "load/profile"]
    .flatMap((name) => textOf(`dist/src/service/${name}.d.ts`).match(/^export declare (class.*?^}|function.*?;$)/gms))
    .join("\n")
    .replace(/\/\*\*.*?\*\/|"[^"]*"/gs, "");
  const BUILT_IN = /^(Promise|Pick|Omit|Partial|Readonly|Record|Writable|Iterable\w*|(Async)?Generator|Symbol|[A-Z])$/;
  const names = [...new Set(signatures.match(/\b[A-Z]\w*/g))].filter((name) => !BUILT_IN.test(name));
  expect(names.length).toBeGreaterThan(40);
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(exported))).toEqual([]);
});
