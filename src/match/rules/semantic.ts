// An embedding is compared as a sketch of fixed random projections. A graph index such as HNSW would depend on the order of rows.
import type { SemanticConfig } from "../../model/config.ts";
import { KeyKind, keyMaker } from "../candidates/keys.ts";
import { bandsOf, cosineOf } from "../names/sketch.ts";
import type { Rule } from "./rule.ts";

export const SEMANTIC_FINDING = "semantic.same";
/** Names this alike in spelling have had their credit from the name rule. */
const SPELT_ALIKE = 0.8;

const bandKey = keyMaker("meaning", KeyKind.hint);

/** Compares main names by their embeddings. Candidates share a band of their sketches. */
export function semanticRule({ threshold }: SemanticConfig): Rule {
  return {
    name: "semantic",
    findings: { [SEMANTIC_FINDING]: "names that mean much the same" },

    keys({ sketch }, sink) {
      for (const band of bandsOf(sketch)) sink.put(bandKey(band), 0);
    },

    find({ x, y, names }) {
      if (!names || names.similarity >= SPELT_ALIKE || !x.sketch || !y.sketch) return undefined;
      return cosineOf(x.sketch, y.sketch) >= threshold ? SEMANTIC_FINDING : undefined;
    },
  };
}
