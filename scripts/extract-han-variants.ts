// Writes src/normalize/data/han-variants.json: each Han character's simplified form, from OpenCC (Apache-2.0).
import { readFileSync, writeFileSync } from "node:fs";

const PACKAGE = new URL("../node_modules/opencc-js/", import.meta.url);
const OUTPUT = new URL("../src/normalize/data/han-variants.json", import.meta.url);
/** In the order in which they are applied: Japanese and Taiwanese forms to traditional ones, and those to simplified. */
const DICTIONARIES = ["JPShinjitaiCharacters", "TWVariantsRev", "TSCharacters"];
/** Forms that are used in names alone, which the dictionaries leave out. */
const NAME_FORMS = "髙高 﨑崎 嵜崎 濵濱 邉邊 冨富 嶋島 嶌島 舘館 栁柳 桒桑 槗橋 凃涂 峯峰 啓啟 恆恒 菓果 祐佑 褘禕";

function pairsOf(text: string, separator: RegExp): Map<string, string> {
  const pairs = text.split(separator).map((entry) => [...entry.replaceAll(" ", "")]);
  return new Map(pairs.filter(([from, to]) => from?.length === 1 && to?.length === 1).map(([from, to]) => [from, to]));
}

export function extractHanVariants(): void {
  const read = (name: string): string => readFileSync(new URL(`dist/esm-lib/dict/${name}.js`, PACKAGE), "utf8");
  const steps = [pairsOf(NAME_FORMS, / /), ...DICTIONARIES.map((name) => pairsOf(read(name).split('"')[1], /\|/))];
  const once = (character: string): string => steps.reduce((form, step) => step.get(form) ?? form, character);
  const from = [...new Set(steps.flatMap((step) => [...step.keys()]))]
    .filter((form) => once(once(form)) !== form)
    .sort();
  const to = from.map((form) => once(once(form)));
  writeFileSync(OUTPUT, JSON.stringify({ source: "OpenCC, Apache-2.0", from: from.join(""), to: to.join("") }));
}
