import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "rolldown";
import { versionOf } from "../src/base/packages.ts";
import { NORMALISING_PACKAGES } from "../src/normalize/ingredients.ts";

const LAZY_CALL = /lazyPackage<.*?>\(["`]([^"`]+)["`]\)/g;
const PLACEHOLDER = /\$\{\w+\}/;

/** Every module that the source may load lazily. A name with a placeholder stands for all the files that fit it. */
function lazyModules(root: URL): string[] {
  const sources = readdirSync(new URL("src/", root), { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".ts"),
  );
  const names = sources.flatMap((file) =>
    Array.from(readFileSync(new URL(`src/${file}`, root), "utf8").matchAll(LAZY_CALL), ([, name]) => name),
  );
  return names.flatMap((name) => {
    const [folder, ending] = name.split(PLACEHOLDER);
    if (ending === undefined) return name;
    const files = readdirSync(new URL(`node_modules/${folder}`, root), { recursive: true, encoding: "utf8" });
    return files.flatMap((file) => (file.endsWith(ending) ? folder + file.replaceAll("\\", "/") : []));
  });
}

/** Stands in for src/base/packages.ts, with each module in the bundle and still run only when it is needed. */
function bundledPackages(root: URL): Plugin {
  const { resolve } = createRequire(root);
  const loaders = lazyModules(root).map(
    (name) => `${JSON.stringify(name)}: () => require(${JSON.stringify(resolve(name))})`,
  );
  const versions = Object.fromEntries(NORMALISING_PACKAGES.map((name) => [name, versionOf(name)]));
  const code = `
    const loaders = { ${loaders.join(", ")} };
    export const lazyPackage = (name) => loaders[name];
    export const versionOf = (name) => (${JSON.stringify(versions)})[name];`;
  const replaced = fileURLToPath(new URL("src/base/packages.ts", root));
  return { name: "bundled-packages", load: (id) => (id === replaced ? code : null) };
}

/** What a Spark job ships: the driver, and one file that needs nothing but Node. */
export async function bundleSpark(root: URL): Promise<void> {
  await build({
    cwd: fileURLToPath(root),
    input: "src/engine/spark/main.ts",
    platform: "node",
    plugins: [bundledPackages(root)],
    // A job refuses PostgreSQL addresses, so it never loads their reader.
    external: [/postgres\/download\.ts$/],
    output: { file: "dist/spark/firmgraph.mjs", format: "esm", codeSplitting: false, minify: { mangle: false } },
  });
  copyFileSync(new URL("spark/driver.py", root), new URL("dist/spark/driver.py", root));
}
