// Chinese, Japanese and Korean text is compared as characters. These are the ways to write one character.
import { once } from "../base/collections.ts";
import variants from "./data/han-variants.json" with { type: "json" };

const SMALL_KANA = "ァィゥェォッャュョヮヵヶヂヅヴヰヱ";
const PLAIN_KANA = "アイウエオツヤユヨワカケジズブイエ";
const HIRAGANA_TO_KATAKANA = 0x60;

const standard = once(() => {
  const table = new Map<string, string>();
  for (let at = 0; at < variants.from.length; at++) table.set(variants.from[at], variants.to[at]);
  for (let at = 0; at < SMALL_KANA.length; at++) table.set(SMALL_KANA[at], PLAIN_KANA[at]);
  for (let unit = 0x3041; unit <= 0x3096; unit++) {
    const katakana = String.fromCharCode(unit + HIRAGANA_TO_KATAKANA);
    table.set(String.fromCharCode(unit), table.get(katakana) ?? katakana);
  }
  return table;
});

/** Each character in its standard form: simplified Han, and full-sized katakana. The text keeps its length. */
export function foldCharacters(text: string): string {
  const table = standard();
  let folded = "";
  for (let at = 0; at < text.length; at++) folded += table.get(text[at]) ?? text[at];
  return folded;
}
