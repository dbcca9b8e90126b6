// An edge's evidence as it is kept: `finding:company weight:location weight`, with spaces between.
import type { ByteWriter } from "../base/bytes.ts";
import type { Evidence } from "./edge.ts";

export function parseEvidence(text: string): Evidence[] {
  return (text ? text.split(" ") : []).map((item) => {
    const [finding, company, location] = item.split(":");
    return {
      rule: finding.slice(0, finding.indexOf(".")),
      finding,
      company: Number(company),
      location: Number(location),
    };
  });
}

export function writeEvidence(evidence: readonly Evidence[], out: ByteWriter): void {
  for (let at = 0; at < evidence.length; at++) {
    const { finding, company, location } = evidence[at];
    if (at) out.utf8(" ");
    out.utf8(finding);
    out.utf8(weightText(company));
    out.utf8(weightText(location));
  }
}

export function evidenceText(evidence: readonly Evidence[]): string {
  return evidence
    .map(({ finding, company, location }) => finding + weightText(company) + weightText(location))
    .join(" ");
}

/** By hundredths. Few different weights occur, and printing a number is slow. */
const WEIGHT_TEXTS = new Map<number, string>();

function weightText(weight: number): string {
  const hundredths = Math.round(weight * 100) | 0;
  if (!WEIGHT_TEXTS.has(hundredths)) WEIGHT_TEXTS.set(hundredths, `:${weight}`);
  return WEIGHT_TEXTS.get(hundredths) as string;
}
