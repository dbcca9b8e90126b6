import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type Cause, type Question, trpc } from "../api.ts";
import { CorrectionForm } from "../company/correction-form.tsx";
import { count, label, placeOf } from "../format.ts";
import { Dialog } from "../ui/dialog.tsx";
import { IgnoreButton } from "../ui/ignore-button.tsx";
import { useKeys } from "../ui/keys.ts";
import { Loaded } from "../ui/states.tsx";
import { WORDING } from "./answers.tsx";
import type { Filter } from "./filters.tsx";
import { session } from "./queue.ts";

interface Props {
  readonly question: Question;
  readonly filter: Filter;
}

/** What the two sides share, with the offer to stop that value, or to answer all the questions that it causes. */
export function SharedValues({ question, filter }: Props): ReactNode {
  const causes = useQuery(trpc.review.causes.queryOptions({ ...filter, limit: 200 })).data?.items ?? [];
  const [open, setOpen] = useState<Cause>();
  const shared = question.shared.map((each) => ({
    ...each,
    cause: causes.find(
      ({ field, value, level }) => field === each.field && value === each.value && level === question.level,
    ),
  }));
  const first = shared.find(({ cause }) => cause)?.cause;
  useKeys({ a: first && (() => setOpen(first)) });
  if (!shared.length) return null;
  return (
    <footer className="stack tight">
      {shared.map(({ field, value, cause }) => (
        <div key={field + value} className="row wrap">
          <span className="grow">
            <span className="muted">Both have the {label(field).toLowerCase()}</span> <bdi>{value}</bdi>
          </span>
          {cause && (
            <button type="button" className="small" onClick={() => setOpen(cause)}>
              Answer all {cause.questions.length} with it… {cause === first && <kbd>A</kbd>}
            </button>
          )}
          <IgnoreButton field={field} value={value} country={question.a.record.fields.country} />
        </div>
      ))}
      {open && <CauseDialog cause={open} filter={filter} onClose={() => setOpen(undefined)} />}
    </footer>
  );
}

function CauseDialog({ cause, filter, onClose }: { cause: Cause; filter: Filter; onClose: () => void }): ReactNode {
  const found = useQuery(
    trpc.review.get.queryOptions({ ...filter, questions: [...cause.questions], session }, { staleTime: 0, gcTime: 0 }),
  );
  const [spared, setSpared] = useState<readonly string[]>([]);
  const [answer, setAnswer] = useState<"yes" | "no">();
  const chosen = found.data?.items.filter(({ id }) => !spared.includes(id)) ?? [];
  const toggle = (id: string): void =>
    setSpared(spared.includes(id) ? spared.filter((other) => other !== id) : [...spared, id]);
  const describe = ({ group: { fields } }: Question["a"]): string =>
    [fields.name, cause.level === "location" ? fields.address : placeOf(fields)].filter(Boolean).join(", ");
  return (
    <Dialog
      title={`${count(found.data ? chosen.length : cause.questions.length, "question")} with ${cause.value}`}
      onClose={onClose}
    >
      {answer ? (
        <CorrectionForm
          request={{
            kind: "answer",
            answer,
            session,
            questions: chosen.map(({ id }) => id),
            versions: Object.assign({}, ...chosen.map(({ versions }) => versions)),
          }}
          verb={`Say ${answer} to all`}
          onDone={onClose}
          onCancel={() => setAnswer(undefined)}
        />
      ) : (
        <div className="stack">
          <Loaded query={found}>
            {({ items }) => (
              <div className="options tall">
                {items.map(({ id, a, b }) => (
                  <label key={id}>
                    <span>
                      <bdi>{describe(a)}</bdi>
                      <br />
                      <bdi>{describe(b)}</bdi>
                    </span>
                    <input type="checkbox" checked={!spared.includes(id)} onChange={() => toggle(id)} />
                  </label>
                ))}
                {items.length < cause.questions.length && (
                  <p className="muted padded">
                    Left out: {count(cause.questions.length - items.length, "question")} that others hold or have
                    answered.
                  </p>
                )}
              </div>
            )}
          </Loaded>
          <footer className="row end wrap">
            <button type="button" onClick={onClose}>
              Cancel
            </button>
            {(["yes", "no"] as const).map((each) => (
              <button
                key={each}
                type="button"
                aria-disabled={!chosen.length}
                onClick={() => chosen.length && setAnswer(each)}
              >
                {WORDING[cause.level][each]}…
              </button>
            ))}
          </footer>
        </div>
      )}
    </Dialog>
  );
}
