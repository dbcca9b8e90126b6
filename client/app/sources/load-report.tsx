import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Job, Outputs } from "../../index.ts";
import { count, describeChanges, number, sentence } from "../format.ts";
import { Outcome } from "../runs/outcome.tsx";

export type Summary = Extract<Job, { state: "done" }>["summary"];

const STAGES = ["reading", "matching", "grouping", "saving"];

export const rejectsPath = (source: string): string => `/sources/rejects?source=${encodeURIComponent(source)}`;

export function JobProgress({ job }: { job: Job | Outputs["files"]["job"] | undefined }): ReactNode {
  const progress = job?.state === "running" ? job.progress : undefined;
  return (
    <div className="stack tight padded">
      <span className="muted">{progress ? `${sentence(progress.stage)}…` : "Starting…"}</span>
      <progress
        aria-label="Progress"
        max={STAGES.length}
        value={progress ? STAGES.indexOf(progress.stage) + progress.fraction : 0}
      />
    </div>
  );
}

export function LoadReport({ summary }: { summary: Summary }): ReactNode {
  const { sources, changes, ignored, run } = summary;
  const figures = (["added", "updated", "deleted", "unchanged", "rejects"] as const).map(
    (name) => [name, sources.reduce((sum, source) => sum + source[name], 0)] as const,
  );
  const rejected = sources.filter(({ rejects }) => rejects);
  return (
    <section
      className="stack padded"
      aria-label={run === null ? "What the load would change" : "What the load changed"}
    >
      <h2>{run === null ? "This load would change:" : "Loaded."}</h2>
      <dl className="figures">
        {figures.map(([name, value]) => (
          <div key={name}>
            <dt>{name === "rejects" ? "Rejected" : sentence(name)}</dt>
            <dd className={value && (name === "deleted" || name === "rejects") ? "bad" : undefined}>{number(value)}</dd>
          </div>
        ))}
      </dl>
      <p>
        {describeChanges(changes)}
        {ignored.length > 0 && (
          <span className="muted">
            {" "}
            {count(ignored.length, "value")} too common to match on, such as {ignored[0].value}.
          </span>
        )}
      </p>
      <Outcome summary={summary} />
      {rejected.map(({ source, firstRejects, rejects }) => (
        <div key={source} className="notice stack tight">
          {firstRejects.slice(0, 3).map(({ file, line, cause }) => (
            <span key={`${file} ${line}`}>
              Line {number(line)}: {cause}.
            </span>
          ))}
          {run !== null && <Link href={rejectsPath(source)}>Read {count(rejects, "reject")}</Link>}
        </div>
      ))}
    </section>
  );
}
