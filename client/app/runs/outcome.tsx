import type { ReactNode } from "react";
import type { Outputs } from "../../index.ts";
import { sentence } from "../format.ts";

type Summary = Pick<Outputs["runs"]["rollback"], "warnings" | "examples">;

/** A run's warnings, and for a dry run some cases of what it would do. */
export function Outcome({ summary: { warnings, examples = [] } }: { summary: Summary }): ReactNode {
  return (
    <>
      {warnings.map((warning) => (
        <p key={warning} className="notice">
          {warning}
        </p>
      ))}
      {examples.length > 0 && (
        <ul className="examples" aria-label="Examples">
          {examples.map(({ kind, text }) => (
            <li key={kind + text}>
              <span className="badge">{sentence(kind)}</span> {text}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
