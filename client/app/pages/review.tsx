import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Question } from "../api.ts";
import { count, number, percent } from "../format.ts";
import { useQueue } from "../review/queue.ts";
import { useMay } from "../session.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Comparison } from "../ui/comparison.tsx";
import { Evidence } from "../ui/evidence.tsx";
import { useKeys } from "../ui/keys.ts";
import { Card, Page } from "../ui/page.tsx";
import { Empty, Loaded } from "../ui/states.tsx";

export function ReviewPage(): ReactNode {
  const queue = useQueue();
  const mayAnswer = useMay("reviewer");
  const isOpen = Boolean(queue.data);
  const actions = [
    ...(mayAnswer
      ? [
          { key: "l", text: "Same location", run: () => queue.answer("location"), isEnabled: isOpen },
          { key: "c", text: "Same company only", run: () => queue.answer("company"), isEnabled: isOpen },
          {
            key: "f",
            text: "Same family only",
            run: () => queue.answer("family"),
            isEnabled: queue.data?.level === "company",
          },
          { key: "d", text: "Different", run: () => queue.answer("different"), isEnabled: isOpen },
        ]
      : []),
    { key: "s", text: "Skip", run: queue.skip, isEnabled: isOpen },
    { key: "u", text: mayAnswer ? "Undo" : "Back", run: queue.undo, isEnabled: queue.canUndo },
  ];
  useKeys(Object.fromEntries(actions.flatMap(({ key, run, isEnabled }) => (isEnabled ? [[key, run]] : []))));
  return (
    <Page
      title="Review"
      subtitle={`${number(queue.waiting)} waiting · ${number(queue.answered)} answered · ${number(queue.skipped)} skipped`}
    >
      <div className="row wrap answers" role="toolbar" aria-label="Answers">
        {actions.map(({ key, text, run, isEnabled }) => (
          <button
            key={key}
            type="button"
            className={`answer-${key}`}
            aria-keyshortcuts={key}
            disabled={!isEnabled}
            onClick={run}
          >
            {text} <kbd>{key.toUpperCase()}</kbd>
          </button>
        ))}
      </div>
      <Loaded query={queue}>
        {(question) =>
          question ? (
            <QuestionView question={question} />
          ) : (
            <Card>
              <Empty title="Nothing waits for review">
                {queue.skipped ? (
                  <button type="button" onClick={queue.restart}>
                    Look at the skipped ones again
                  </button>
                ) : (
                  "New questions come with new loads."
                )}
              </Empty>
            </Card>
          )
        }
      </Loaded>
    </Page>
  );
}

function QuestionView({ question: { level, kind, reason, a, b, score } }: { question: Question }): ReactNode {
  return (
    <div className="columns wide-left">
      <Card
        title={`Are these ${kind === "keep" ? "really " : ""}one ${level}?`}
        hint={level === "location" ? `They are one company. ${reason}` : reason}
      >
        <Comparison
          records={[a.record, b.record]}
          referenceOf={(record) => (record === a.record ? b : a).record.fields}
          heading={(record) => {
            const { company } = record === a.record ? a : b;
            return (
              <>
                <Link className="strong" href={`/companies/${company.id}/records`}>
                  {nameOf(company)}
                </Link>{" "}
                <span className="badge">{count(company.recordCount, "record")}</span>
                <div className="muted">
                  <code>{record.ref}</code>
                </div>
              </>
            );
          }}
        />
      </Card>
      <Card
        title={`${percent(score[level])} one ${level}`}
        hint="Evidence against points left, and evidence for points right."
      >
        <Evidence score={score} level={level} />
      </Card>
    </div>
  );
}
