import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { followJob, type Inputs, type Job } from "../../index.ts";
import { client, errorReason, refreshAll, trpc } from "../api.ts";
import { count } from "../format.ts";
import { useDebounced } from "../ui/debounce.ts";
import { Card } from "../ui/page.tsx";
import { Alert, Loaded } from "../ui/states.tsx";
import { JobProgress, LoadReport } from "./load-report.tsx";
import { type ColumnChoices, Mapping } from "./mapping.tsx";

interface Options {
  readonly map?: ColumnChoices;
  readonly key?: string;
  readonly name?: string;
  readonly append?: boolean;
  readonly force?: boolean;
}

/** Takes an uploaded file through its mapping and a preview to the load. */
export function LoadForm({
  upload,
  fileName,
  onClose,
}: {
  upload: string;
  fileName: string;
  onClose: () => void;
}): ReactNode {
  const [typedSource, setSource] = useState<string>();
  const [options, setOptions] = useState<Options>({});
  const [job, setJob] = useState<Job>();
  const { map, key, name, append, force } = options;
  const file = { upload, fileName, map, key, source: useDebounced(typedSource?.trim() ?? "") || undefined };
  const inspection = useQuery(trpc.uploads.inspect.queryOptions(file, { placeholderData: keepPreviousData }));
  const load = useMutation({
    async mutationFn(extra: Partial<Inputs["jobs"]["start"]>) {
      setJob(undefined);
      const started = await client.jobs.start.mutate({
        ...file,
        source: typedSource?.trim() || undefined,
        set: name ? { name } : undefined,
        append,
        force,
        ...extra,
      });
      return followJob(client, started.id, setJob);
    },
    onSuccess: ({ run }) => (run === null ? undefined : void refreshAll()),
  });
  const change = (changed: Options): void => {
    setOptions({ ...options, force: false, ...changed });
    load.reset();
  };
  const isLoaded = typeof load.data?.run === "number";

  return (
    <Card
      title={fileName}
      hint={
        inspection.data &&
        `${inspection.data.format}${inspection.data.tables > 1 ? `. The first of ${inspection.data.tables} tables is shown.` : ""}`
      }
    >
      {!isLoaded && (
        <Loaded query={inspection}>
          {(found) => (
            <fieldset disabled={load.isPending}>
              <div className="row padded wrap">
                <label className="field">
                  Source
                  <input
                    value={typedSource ?? found.source}
                    maxLength={100}
                    onChange={(event) => {
                      setSource(event.target.value);
                      change({});
                    }}
                  />
                </label>
                <label className="field">
                  Key column
                  <select
                    value={found.key ?? ""}
                    onChange={(event) => change({ key: event.target.value || undefined })}
                  >
                    {(!found.key || key) && <option value="">{key ? "As detected" : "None: the row's content"}</option>}
                    {found.columns.map((column) => (
                      <option key={column.name}>{column.name}</option>
                    ))}
                  </select>
                </label>
                {!found.columns.some(({ field }) => field === "name") && (
                  <label className="field">
                    Name for every row
                    <input
                      value={name ?? ""}
                      placeholder="For a list of one brand's stores"
                      onChange={(event) => change({ name: event.target.value })}
                    />
                  </label>
                )}
                {found.existingRecords > 0 && (
                  <label className="field">
                    The source has {count(found.existingRecords, "record")}
                    <select
                      value={append ? "append" : "replace"}
                      onChange={(event) => change({ append: event.target.value === "append" })}
                    >
                      <option value="replace">Replace them with this file</option>
                      <option value="append">Add to them and update them</option>
                    </select>
                  </label>
                )}
              </div>
              <Mapping inspection={found} onChange={(choices) => change({ map: { ...map, ...choices } })} />
            </fieldset>
          )}
        </Loaded>
      )}
      {load.isPending && <JobProgress job={job} />}
      {load.data && <LoadReport summary={load.data} />}
      {load.error && (
        <div className="padded">
          <Alert error={load.error}>
            {errorReason(load.error) === "REFUSED" && (
              <button
                type="button"
                className="small"
                onClick={() => {
                  setOptions({ ...options, force: true });
                  load.mutate({ dryRun: true, force: true });
                }}
              >
                Preview it anyway
              </button>
            )}
          </Alert>
        </div>
      )}
      <footer className="row end">
        <button type="button" disabled={load.isPending} onClick={onClose}>
          {isLoaded ? "Done" : "Cancel"}
        </button>
        {!isLoaded && (
          <button
            type="button"
            className="primary"
            disabled={load.isPending || !inspection.data}
            onClick={() => load.mutate({ dryRun: !load.data })}
          >
            {load.data ? "Run the load" : "Preview changes"}
          </button>
        )}
      </footer>
    </Card>
  );
}
