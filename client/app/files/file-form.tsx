import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inputs, Outputs } from "../../index.ts";
import { client, trpc } from "../api.ts";
import { count, number } from "../format.ts";
import { JobProgress } from "../sources/load-report.tsx";
import { type ColumnChoices, Mapping } from "../sources/mapping.tsx";
import { DownloadButton } from "../ui/download-button.tsx";
import { Card } from "../ui/page.tsx";
import { Select } from "../ui/select.tsx";
import { Alert, Loaded } from "../ui/states.tsx";
import { DEDUPLICATION_OPTIONS, DEDUPLICATIONS, type Deduplication, FORMAT_OPTIONS } from "./job-options.ts";

type FileJob = Outputs["files"]["job"];
type Result = Extract<FileJob, { state: "done" }>["summary"];

interface Choices {
  readonly task: "match" | Deduplication;
  readonly format: Inputs["files"]["match"]["format"];
  readonly map?: ColumnChoices;
}

const POLL_MILLISECONDS = 300;

async function follow(started: FileJob, onUpdate: (job: FileJob) => void): Promise<Result> {
  for (let job = started; ; job = await client.files.job.query({ id: job.id })) {
    onUpdate(job);
    if (job.state === "done") return job.summary;
    if (job.state === "failed") throw new Error(job.error.message);
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
  }
}

/** Takes an uploaded file through its mapping to a result that can be downloaded. */
export function FileForm({
  upload,
  fileName,
  onClose,
}: {
  upload: string;
  fileName: string;
  onClose: () => void;
}): ReactNode {
  const [choices, setChoices] = useState<Choices>({ task: "match", format: "xlsx" });
  const [job, setJob] = useState<FileJob>();
  const { task, format, map } = choices;
  const file = { upload, fileName, map };
  const profile = useQuery(trpc.files.profile.queryOptions(file, { placeholderData: keepPreviousData }));
  const work = useMutation({
    async mutationFn() {
      const started =
        task === "match"
          ? client.files.match.mutate({ ...file, format })
          : client.files.dedupe.mutate({ ...file, format, ...DEDUPLICATIONS[task].input });
      return follow(await started, setJob);
    },
  });
  const change = (changed: Partial<Choices>): void => {
    setChoices({ ...choices, ...changed });
    work.reset();
  };
  const [first] = profile.data?.files ?? [];
  const resultName = `${fileName.replace(/(\.\w+){1,2}$/, "")}-${task === "match" ? "matched" : "deduplicated"}.${format}`;
  return (
    <Card title={fileName} hint={first && `${first.format}, ${count(first.rows, "row")}`}>
      <Loaded query={profile}>
        {({ files: [{ columns, key }] }) => (
          <fieldset disabled={work.isPending}>
            <div className="row padded wrap">
              <label className="field" htmlFor="task">
                Job
                <Select
                  id="task"
                  options={[["match", "Match against what is loaded"], ...DEDUPLICATION_OPTIONS]}
                  value={task}
                  onChange={(event) => change({ task: event.target.value as Choices["task"] })}
                />
              </label>
              <label className="field" htmlFor="format">
                Format of the result
                <Select
                  id="format"
                  options={FORMAT_OPTIONS}
                  value={format}
                  onChange={(event) => change({ format: event.target.value as Choices["format"] })}
                />
              </label>
            </div>
            <Mapping inspection={{ key, columns }} onChange={(changed) => change({ map: { ...map, ...changed } })} />
          </fieldset>
        )}
      </Loaded>
      {work.isPending && <JobProgress job={job} />}
      {work.data && <ResultView result={work.data} />}
      {work.error && (
        <div className="padded">
          <Alert error={work.error} />
        </div>
      )}
      <footer className="row end wrap">
        <button type="button" onClick={onClose}>
          {work.data ? "Another file" : "Cancel"}
        </button>
        {work.data ? (
          <DownloadButton className="primary" autoFocus path={work.data.download} fileName={resultName}>
            Download the result
          </DownloadButton>
        ) : (
          <button type="button" className="primary" disabled={work.isPending || !first} onClick={() => work.mutate()}>
            {task === "match" ? "Match" : "Deduplicate"}
          </button>
        )}
      </footer>
    </Card>
  );
}

function ResultView({ result }: { result: Result }): ReactNode {
  const figures =
    result.kind === "match"
      ? { Rows: result.rows, Matched: result.match, Possible: result.possible, "Not known": result.none }
      : { "Rows read": result.rows, "Rows written": result.written };
  return (
    <section className="stack padded" aria-label="Result">
      <dl className="figures">
        {Object.entries({ ...figures, ...(result.rejects > 0 && { Unreadable: result.rejects }) }).map(
          ([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{number(value)}</dd>
            </div>
          ),
        )}
      </dl>
      {result.warnings.map((warning) => (
        <p key={warning} className="notice">
          {warning}
        </p>
      ))}
    </section>
  );
}
