import { type ReactNode, useRef } from "react";
import { useKeys } from "../ui/keys.ts";
import type { Answer, Queue } from "./queue.ts";

export const WORDING = {
  company: { yes: "Yes, one company", no: "No, two companies" },
  location: { yes: "Yes, one location", no: "No, two locations" },
  family: { yes: "Yes, one family", no: "No, unrelated" },
};

export function Answers({ queue, isOfSkipped }: { queue: Queue; isOfSkipped?: boolean }): ReactNode {
  const box = useRef<HTMLInputElement>(null);
  const level = queue.data?.level;
  const { yes, no } = WORDING[level ?? "company"];
  const give = (answer: Answer) => (): void => queue.answer(answer);
  const actions = [
    { key: "y", text: yes, run: give("yes"), isEnabled: level !== undefined },
    { key: "n", text: no, run: give("no"), isEnabled: level !== undefined },
    { key: "f", text: "No, but one family", run: give("sameFamily"), isEnabled: level === "company" },
    { key: "s", text: isOfSkipped ? "Put back" : "Skip", run: queue.skip, isEnabled: level !== undefined },
    { key: "u", text: "Undo", run: queue.undo, isEnabled: queue.canUndo },
  ];
  useKeys({ t: () => box.current?.focus() });
  return (
    <AnswerBar actions={actions}>
      <input
        ref={box}
        aria-label="Note"
        aria-keyshortcuts="t"
        placeholder="Note for the answer (T)"
        maxLength={2000}
        value={queue.note}
        onChange={(event) => queue.setNote(event.target.value)}
        onKeyDown={(event) => ["Enter", "Escape"].includes(event.key) && event.currentTarget.blur()}
      />
    </AnswerBar>
  );
}

export interface Action {
  readonly key: string;
  readonly text: string;
  readonly isEnabled: boolean;
  run(): void;
}

export function AnswerBar({ actions, children }: { actions: readonly Action[]; children?: ReactNode }): ReactNode {
  useKeys(Object.fromEntries(actions.flatMap(({ key, run, isEnabled }) => (isEnabled ? [[key, run]] : []))));
  return (
    <div className="answers" role="toolbar" aria-label="Answers">
      {actions.map(({ key, text, run, isEnabled }) => (
        // A disabled button would lose the focus between two questions.
        <button
          key={key}
          type="button"
          className={`answer-${key}`}
          aria-keyshortcuts={key}
          aria-disabled={!isEnabled}
          onClick={isEnabled ? run : undefined}
        >
          {text} <kbd>{key.toUpperCase()}</kbd>
        </button>
      ))}
      {children}
    </div>
  );
}
