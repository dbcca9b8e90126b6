import type { ReactNode } from "react";
import type { Question } from "../api.ts";
import { label, sentence } from "../format.ts";

/** The log-odds that fill one half of the bar. */
const FULL_WEIGHT = 10;

/** Each rule's evidence as a bar: to the left against, to the right for. */
export function Evidence({ score, level }: { score: Question["score"]; level: "company" | "location" }): ReactNode {
  const rows = [
    ...score.evidence
      .filter((item) => item.decisive || Math.abs(item[level]) >= 0.05)
      .map((item) => ({
        rule: label(item.rule),
        text: item.decisive ? `${item.text} (decisive)` : item.text,
        weight: item[level],
      })),
    { rule: "Prior", text: "two candidates, before any evidence", weight: score.prior[level] },
  ];
  return (
    <ul className="evidence" aria-label="Evidence">
      {rows.map(({ rule, text, weight }) => (
        <li key={rule}>
          <span>
            <b>{rule}</b> <span className="muted">{sentence(text)}</span>
          </span>
          <span className="balance">
            <span
              className={weight < 0 ? "against" : "for"}
              style={{ width: `${Math.min(Math.abs(weight) / FULL_WEIGHT, 1) * 50}%` }}
            />
          </span>
          <span className="weight">{`${weight < 0 ? "−" : "+"}${Math.abs(weight).toFixed(1)}`}</span>
        </li>
      ))}
    </ul>
  );
}
