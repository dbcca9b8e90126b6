import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Outputs } from "../../index.ts";
import { followJob, type Inputs, type Job } from "../../index.ts";
import { client, errorReason, refreshAll, trpc } from "../api.ts";
import { count, label } from "../format.ts";
import { useDebounced } from "../ui/debounce.ts";
import { Card } from "../ui/page.tsx";
import { Alert, Loaded } from "../ui/states.tsx";
import { JobProgress, LoadReport } from "./load-report.tsx";
import { type ColumnChoices, Mapping } from "./mapping.tsx";
import type { Reading } from "./reading-fields.tsx";
import { ReadingFields } from "./reading-fields.tsx";

interface Options extends Reading {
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
  source,
  onClose,
}: {
  upload: string;
  fileName: string;
  /** The one to update. */
  source: string | undefined;
  onClose: () => void;
}): ReactNode {
  const [typedSource, setSource] = useState(source);
  const [options, setOptions] = useState<Options>({});
  const [job, setJob] = useState<Job>();
  const { map, key, name, append, force, sheet, encoding } = options;
  const file = {
    upload,
    fileName,
    map,
    key,
    sheet,
    encoding,
    source: useDebounced(typedSource?.trim() ?? "") || undefined,
  };
  const inspection = useQuery(trpc.uploads.inspect.queryOptions(file, { placeholderData: keepPreviousData }));
  const { data: found } = inspection;
  const sources = useQuery(trpc.sources.list.queryOptions({ limit: 200 })).data?.items ?? [];
  const load = useMutation({
    async mutationFn(extra: Partial<Inputs["jobs"]["start"]>) {
      setJob(undefined);
      const started = await client.jobs.start.mutate({
        ...file,
        ...(found && inPlaceOfMissing(found, file)),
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
    <Card title={fileName} hint={found?.format}>
      {!isLoaded && (
        <fieldset className="row padded wrap" disabled={load.isPending}>
          {found?.missing.map(({ column, role }) => (
            <p key={role + column} className="notice">
              This file has no column “{column}”, which gave the {label(role).toLowerCase()} last time. What is shown
              below takes its place.
            </p>
          ))}
          <ReadingFields
            found={found}
            reading={options}
            onChange={(reading) => change({ ...reading, map: undefined, key: undefined })}
          />
        </fieldset>
      )}
      {!isLoaded && (
        <Loaded query={inspection}>
          {(found) =>
            found.tables > 1 && !typedSource ? (
              <p className="padded">
                It holds {found.tables} tables. Each is loaded as a source of its own name, and the parts of one table
                together.
              </p>
            ) : (
              <fieldset disabled={load.isPending}>
                <div className="row padded wrap">
                  <label className="field">
                    Source
                    <input
                      value={typedSource ?? found.source}
                      maxLength={100}
                      list="sources"
                      onChange={(event) => {
                        setSource(event.target.value);
                        change({});
                      }}
                    />
                    <datalist id="sources">
                      {sources.map((each) => (
                        <option key={each.name} value={each.name} />
                      ))}
                    </datalist>
                  </label>
                  <label className="field">
                    Key column
                    <select
                      value={key ?? found.key ?? ""}
                      onChange={(event) => change({ key: event.target.value || undefined })}
                    >
                      {(!found.key || key) && (
                        <option value="">{key ? "As detected" : "None: the row's content"}</option>
                      )}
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
                <Mapping inspection={found} map={map} onChange={(choices) => change({ map: choices })} />
              </fieldset>
            )
          }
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
            disabled={load.isPending || !found || inspection.isPlaceholderData}
            onClick={() => load.mutate({ dryRun: !load.data, basedOn: load.data?.basedOn })}
          >
            {load.data ? "Run the load" : "Preview changes"}
          </button>
        )}
      </footer>
    </Card>
  );
}

/** What the source remembers and the file lacks gives way to what the form shows. */
function inPlaceOfMissing({ missing, columns }: Outputs["uploads"]["inspect"], given: Options): Options {
  const fields = missing.flatMap(({ role }) =>
    role === "key" ? [] : [[role, columns.flatMap(({ name, field }) => (field === role ? name : []))]],
  );
  return {
    key: given.key ?? (missing.some(({ role }) => role === "key") ? "" : undefined),
    map: fields.length ? { ...Object.fromEntries(fields), ...given.map } : given.map,
  };
}
