// Tells the rules and the configuration that a result was made with from any others.
import { once } from "../../base/collections.ts";
import { hashText } from "../../base/hash.ts";
import { versionOf } from "../../base/packages.ts";
import { DEFAULT_FIT } from "../../match/model/fit.ts";
import { vocabularyHash } from "../../match/names/vocabulary.ts";
import type { Config } from "../../model/config.ts";
import { NORMALISING_PACKAGES, WORD_LISTS } from "../../normalize/ingredients.ts";

/** Raise this with any change to the code of normalising, matching, grouping or fusing. */
const RESOLVER_VERSION = 6;

const releaseHash = once(() => {
  // ICU splits unspaced scripts into words, and holds Unicode's tables.
  const versions = [process.versions.icu, ...NORMALISING_PACKAGES.map(versionOf)];
  return hashText(JSON.stringify([DEFAULT_FIT, vocabularyHash(), WORD_LISTS, versions]));
});

const STAMPS = new WeakMap<Config, string>();

export function resolverStamp(config: Config): string {
  const { match, fuse } = config;
  // Where vectors are fetched from, and how, does not change the result.
  const semantic = match.semantic && [match.semantic.model, match.semantic.threshold, match.semantic.weight];
  const stamp =
    STAMPS.get(config) ??
    `${RESOLVER_VERSION} ${releaseHash()} ${hashText(JSON.stringify([{ ...match, semantic }, fuse]))}`;
  STAMPS.set(config, stamp);
  return stamp;
}
