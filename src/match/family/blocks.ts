// Companies that share a key are a block. Only the companies of one block are compared.
import { hashText } from "../../base/hash.ts";
import { hasCharacters, runTogether } from "../../normalize/text.ts";
import { soundOf } from "../names/sound.ts";
import type { CompanyProfile } from "./company-profile.ts";

/** A key has 31 bits, of which the lowest two are its kind. */
export const BLOCK_KINDS = ["name", "domain", "phone", "address"] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

/** A larger block is of a common word, an agent or a platform, and ties nobody. */
const BLOCK_LIMITS: Readonly<Record<BlockKind, number>> = { name: 400, domain: 400, phone: 100, address: 100 };
export const MAX_BLOCK = 400;

const START_SOUNDS = 7;
const START_CHARACTERS = 4;
/** Words of this rarity or more have a block. A company of which only names are known is in those of several. */
const RARE = { word: 5, bareWord: 4, words: 5 };

export function kindOfBlock(key: number): BlockKind {
  return BLOCK_KINDS[key & 3];
}

export function limitOfBlock(key: number): number {
  return BLOCK_LIMITS[kindOfBlock(key)];
}

function keyOf(kind: BlockKind, hash: number): number {
  return ((hash << 2) & 0x7fffffff) | BLOCK_KINDS.indexOf(kind);
}

/** The key of a name's start. It reaches past a first word that many names have. */
export function startKey(words: readonly string[]): number {
  const text = runTogether(words);
  if (hasCharacters(text)) return keyOf("name", hashText(text.slice(0, START_CHARACTERS)));
  return keyOf("name", hashText(soundOf(text, Math.max(START_SOUNDS, words[0].length + 3))));
}

export function wordBlockOf(word: string): number {
  return hasCharacters(word) ? startKey([word]) : keyOf("name", hashText(soundOf(word, START_SOUNDS)));
}

/** Nothing is known of it but names, as of a ledger's payees. */
export function isBare({ sites, phones, doors }: CompanyProfile): boolean {
  return !sites.length && !phones.length && !doors.length;
}

export function blockKeysOf(companyProfile: CompanyProfile): number[] {
  const keys: number[] = [];
  const put = (key: number): void => {
    if (!keys.includes(key)) keys.push(key);
  };
  const [least, most] = isBare(companyProfile) ? [RARE.bareWord, RARE.words] : [RARE.word, 1];
  for (const { words, rarities } of companyProfile.names) {
    put(startKey(words));
    for (let at = 0, count = 0; at < words.length && count < most; at++) {
      if (Number(rarities[at]) < least) continue;
      put(wordBlockOf(words[at]));
      count++;
    }
  }
  for (const { domain } of companyProfile.sites) put(keyOf("domain", hashText(domain)));
  for (const phone of companyProfile.phones) put(keyOf("phone", phone));
  for (const door of companyProfile.doors) put(keyOf("address", door));
  return keys;
}
