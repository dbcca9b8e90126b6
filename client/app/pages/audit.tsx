import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inputs, Outputs } from "../../index.ts";
import { client, queryClient, refreshAll, trpc } from "../api.ts";
import { count, number, percent } from "../format.ts";
import type { Action } from "../review/answers.tsx";
import { AnswerBar, WORDING } from "../review/answers.tsx";
import { useMay } from "../session.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Card, Page } from "../ui/page.tsx";
import type { Side } from "../ui/side-by-side.tsx";
import { SideBySide } from "../ui/side-by-side.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { toastError } from "../ui/toast.tsx";

type Audit = NonNullable<Outputs["audit"]["get"]["audit"]>;

export function AuditPage(): ReactNode {
  const query = useQuery(trpc.audit.get.queryOptions({ limit: 1 }));
  const start = useMutation({
    mutationFn: () => client.audit.start.mutate({}),
    onSuccess: refreshAll,
    onError: toastError,
  });
  const [isAsking, setAsking] = useState(false);
  const mayAnswer = useMay("reviewer");
  const answers = query.data?.audit?.answers ?? 0;
  const draw = (): void => {
    setAsking(false);
    start.mutate();
  };
  return (
    <Page
      title="Audit"
      subtitle="Answer a random sample, and learn how often the companies are right. The answers change nothing."
      actions={
        mayAnswer && (
          <button type="button" disabled={start.isPending} onClick={answers ? () => setAsking(true) : draw}>
            Draw a sample
          </button>
        )
      }
    >
      <Loaded query={query}>
        {({ audit }) =>
          audit ? (
            <>
              {mayAnswer && <Asking key={audit.drawnAt} audit={audit} />}
              <Estimates audit={audit} />
            </>
          ) : (
            <Card>
              <Empty title="No sample yet">Some 200 answers give the precision to within five points.</Empty>
            </Card>
          )
        }
      </Loaded>
      {isAsking && (
        <Dialog title={`Drop the ${count(answers, "answer")} so far?`} onClose={() => setAsking(false)}>
          <footer className="row end">
            <button type="button" onClick={() => setAsking(false)}>
              Cancel
            </button>
            <button type="button" className="destructive" onClick={draw}>
              Draw a new sample
            </button>
          </footer>
        </Dialog>
      )}
    </Page>
  );
}

function Asking({
  audit: {
    questions: [question],
  },
}: {
  audit: Audit;
}): ReactNode {
  const [done, setDone] = useState<readonly string[]>([]);
  const save = useMutation({
    mutationFn: ({ id, answer }: { id: string; answer: Inputs["audit"]["answer"]["answer"] }) =>
      client.audit.answer.mutate({ questions: [id], answer }),
    onSuccess(_, { id, answer }) {
      setDone(answer ? [...done, id] : done.slice(0, -1));
      scrollTo(0, 0);
      return queryClient.invalidateQueries(trpc.audit.pathFilter());
    },
    onError: toastError,
  });
  const action = (key: string, text: string, id: string | undefined, answer: "yes" | "no" | "skip" | null): Action => ({
    ...{ key, text, isEnabled: id !== undefined && !save.isPending },
    run: () => save.mutate({ id: id as string, answer }),
  });
  const sideOf = ({ source, fields }: Audit["questions"][number]["a"]): Side => ({ heading: source, fields });
  return (
    <>
      <AnswerBar
        actions={[
          action("y", WORDING.company.yes, question?.id, "yes"),
          action("n", WORDING.company.no, question?.id, "no"),
          action("s", "Cannot tell", question?.id, "skip"),
          action("u", "Undo", done.at(-1), null),
        ]}
      />
      {question && (
        <Card title="Are these one company?">
          <SideBySide sides={[sideOf(question.a), sideOf(question.b)]} />
        </Card>
      )}
    </>
  );
}

function Estimates({
  audit: { answers, precision, recall, unseen, answersToHalve, isStale },
}: {
  audit: Audit;
}): ReactNode {
  return (
    <Card
      title={`From ${count(answers, "answer")}`}
      hint={isStale && "The database has changed since the sample was drawn."}
    >
      <div className="stack padded">
        <dl className="figures">
          {Object.entries({ Precision: precision, Recall: recall }).map(([name, estimate]) => (
            <div key={name}>
              <dt>
                {name}
                {estimate && `, ${percent(estimate.low)} to ${percent(estimate.high)}`}
              </dt>
              <dd>{estimate ? percent(estimate.value) : "—"}</dd>
            </div>
          ))}
        </dl>
        <p className="muted">
          {precision
            ? `The intervals are of 95%, and about ${number(answersToHalve)} more answers would halve them.`
            : "The first estimates need a few more answers."}{" "}
          {unseen}
        </p>
      </div>
    </Card>
  );
}
