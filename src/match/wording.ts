import type { Evidence } from "../model/edge.ts";
import { type Comparison, LEVELS_RULE } from "./comparison.ts";
import type { Model } from "./model/model.ts";

/** Each rule's evidence, with what it found in plain words. */
export function evidenceInWords(comparison: Comparison, model: Model): (Evidence & { readonly text: string })[] {
  const findings = comparison.findings();
  return comparison.evidence().map((evidence) => {
    const { rule } = evidence;
    const words = model.rules.find((active) => active.rule.name === rule)?.rule.findings ?? {};
    const text = findings.flatMap((finding) => (finding.rule === rule && words[finding.name]) || []).join(", ");
    return { ...evidence, text: rule === LEVELS_RULE ? "one location is one company" : text };
  });
}
