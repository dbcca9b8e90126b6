import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Outputs } from "../../index.ts";
import { client, refreshAll } from "../api.ts";
import { count, describeChanges, percent, sentence } from "../format.ts";
import { Card, Page } from "../ui/page.tsx";
import { Alert, Loading } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";

type Training = Outputs["train"];

const SHOWN_WEIGHTS = 8;

export function TrainPage(): ReactNode {
  const training = useMutation({
    mutationFn: (basedOn?: number) => client.train.mutate({ apply: true, dryRun: basedOn === undefined, basedOn }),
    onSuccess: ({ applied }) => (applied?.run ? void refreshAll() : undefined),
  });
  const { data, error, isPending } = training;
  const isPreview = data?.applied?.run === null;
  const isWorse = data?.levels.some(
    ({ before, after }) => after.accuracy < before.accuracy || after.logLoss >= before.logLoss,
  );
  const basedOn = isWorse ? undefined : data?.applied?.basedOn;
  return (
    <Page title="Train" subtitle="Refit the weights to the answers that were given in the review.">
      <Card title={!data ? "Try it first" : isPreview ? "Training would change" : "Trained"}>
        <div className="stack padded" role="status">
          {isPending ? (
            <Loading />
          ) : error ? (
            <Alert error={error} />
          ) : (
            <p>
              {data?.applied
                ? describeChanges(data.applied.changes)
                : "Nothing changes until you have seen the effect."}
              {isPreview &&
                isWorse &&
                " The new weights do no better than those in use, so they are not offered. Answer more questions first."}
              {data && !isPreview && (
                <>
                  {" "}
                  It can be rolled back under <Link href="/runs">Runs</Link>.
                </>
              )}
            </p>
          )}
        </div>
        <footer className="row end">
          <button
            type="button"
            className="primary"
            aria-disabled={isPending}
            onClick={() => isPending || training.mutate(basedOn)}
          >
            {basedOn !== undefined ? "Apply the new weights" : "Show the effect"}
          </button>
        </footer>
      </Card>
      {data?.levels.map((level) => (
        <LevelEffect key={level.level} training={level} />
      ))}
    </Page>
  );
}

function LevelEffect({
  training: { level, pairs, before, after, weights },
}: {
  training: Training["levels"][number];
}): ReactNode {
  return (
    <Card
      title={`${sentence(level)} weights, from ${count(pairs, "answer")}`}
      hint={`The weights in use agree with ${percent(before.accuracy)} of them. The new ones agree with ${percent(after.accuracy)}, each judged by weights that were fitted without it.`}
    >
      <Table
        items={weights.slice(0, SHOWN_WEIGHTS)}
        keyOf={({ finding }) => finding}
        columns={[
          { name: "Finding", kind: "wrap", cell: ({ text }) => sentence(text) },
          { name: "Weight now", kind: "number", cell: (weight) => weight.before.toFixed(2) },
          { name: "New weight", kind: "number", cell: (weight) => weight.after.toFixed(2) },
        ]}
      />
    </Card>
  );
}
