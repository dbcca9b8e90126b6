import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inputs, Outputs } from "../../index.ts";
import { client, trpc } from "../api.ts";
import { count, number } from "../format.ts";
import { JobProgress } from "../sources/load-report.tsx";
import { type ColumnChoices, Mapping } from "../sources/mapping.tsx";
import type { Reading } from "../sources/reading-fields.tsx";
import { ReadingFields } from "../sources/reading-fields.tsx";
import { DownloadButton } from "../ui/download-button.tsx";
import { Card } from "../ui/page.tsx";
import { SelectField } from "../ui/select.tsx";
import { Alert, Loaded } from "../ui/states.tsx";
import type { SurvivorChoices } from "./job-options.tsx";
import {
  DEDUPLICATION_OPTIONS,
  type Deduplication,
  deduplicationOf,
  FORMAT_OPTIONS,
  SurvivorFields,
} from "./job-options.tsx";

type FileJob = Outputs["files"]["job"];
type Result = Extract<FileJob, { state: "done" }>["summary"];

interface Choices extends Reading, SurvivorChoices {
  readonly register?: string;
  readonly top?: string;
  readonly task: "match" | Deduplication;
  readonly format: Inputs["files"]["match"]["format"];
  readonly map?: ColumnChoices;
}

const POLL_MILLISECONDS = 300;
const CANDIDATES = [
  ["", "The match only"],
  ["3", "The best 3"],
  ["5", "The best 5"],
  ["review", "Possible matches, to answer"],
];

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
  const { task, format, map, sheet, encoding, register, top } = choices;
  const file = { upload, fileName, map, sheet, encoding };
  const sources = useQuery(trpc.sources.list.queryOptions({ limit: 200 })).data?.items ?? [];
  const profile = useQuery(trpc.files.profile.queryOptions(file, { placeholderData: keepPreviousData }));
  const work = useMutation({
    async mutationFn() {
      const started =
        task === "match"
          ? client.files.match.mutate({
              ...file,
              format,
              with: register || undefined,
              top: Number(top) || undefined,
              review: top === "review",
            })
          : client.files.dedupe.mutate({ ...file, format, ...deduplicationOf(task, choices) });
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
              <SelectField
                label="Job"
                options={[["match", "Match against what is loaded"], ...DEDUPLICATION_OPTIONS]}
                value={task}
                onChange={(chosen) => change({ task: chosen })}
              />
              {task === "match" ? (
                <>
                  <SelectField
                    label="Bring the columns of"
                    options={[["", "No source"], ...sources.map(({ name }) => [name, name])]}
                    value={register}
                    onChange={(chosen) => change({ register: chosen })}
                  />
                  <SelectField
                    label="Candidates"
                    options={CANDIDATES}
                    value={top}
                    onChange={(chosen) => change({ top: chosen })}
                  />
                </>
              ) : (
                <SurvivorFields
                  way={task}
                  columns={columns.map(({ name }) => name)}
                  choices={choices}
                  onChange={change}
                />
              )}
              <SelectField
                label="Format of the result"
                options={FORMAT_OPTIONS}
                value={format}
                onChange={(chosen) => change({ format: chosen })}
              />
              <ReadingFields
                found={first}
                reading={choices}
                onChange={(reading) => change({ ...reading, map: undefined })}
              />
            </div>
            <Mapping inspection={{ key, columns }} map={map} onChange={(changed) => change({ map: changed })} />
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
      : {
          "Rows read": result.rows,
          "Rows written": result.written,
          ...Object.fromEntries(Object.entries(result.totals ?? {}).map(([name, total]) => [`Total ${name}`, total])),
        };
  return (
    <section className="stack padded" aria-label="Result">
      <dl className="figures">
        {Object.entries({ ...figures, ...(result.rejects > 0 && { Unreadable: result.rejects }) }).map(
          ([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{typeof value === "string" ? value : number(value)}</dd>
            </div>
          ),
        )}
      </dl>
      {result.kind === "dedupe" && (
        <p className="muted">
          The ids in the result, such as C1, only number the groups of this file. In the database the same ids are other
          companies.
        </p>
      )}
      {result.warnings.map((warning) => (
        <p key={warning} className="notice">
          {warning}
        </p>
      ))}
    </section>
  );
}
