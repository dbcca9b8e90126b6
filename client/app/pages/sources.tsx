import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { client, refreshAll } from "../api.ts";
import { count, number } from "../format.ts";
import { useMay } from "../session.ts";
import { DownloadDialog } from "../sources/download-dialog.tsx";
import { DropZone } from "../sources/drop-zone.tsx";
import { LoadForm } from "../sources/load-form.tsx";
import { rejectsPath } from "../sources/load-report.tsx";
import { RunningLoads } from "../sources/running-loads.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { Alert, Empty } from "../ui/states.tsx";

export function SourcesPage(): ReactNode {
  const isAdmin = useMay("admin");
  const upload = useMutation({ mutationFn: (file: File) => client.uploads.create.mutate(file) });
  const [updated, setUpdated] = useState<string>();
  const close = (): void => {
    upload.reset();
    setUpdated(undefined);
  };
  const [removing, setRemoving] = useState<{ name: string; records: number }>();
  const [downloading, setDownloading] = useState<string>();
  const zone = (
    <DropZone
      promise="Nothing is loaded until you have seen what it would change."
      onFile={upload.mutate}
      busyWith={upload.isPending ? upload.variables.name : undefined}
    />
  );
  return (
    <Page title="Sources">
      {upload.data ? (
        <LoadForm upload={upload.data.upload} fileName={upload.variables.name} source={updated} onClose={close} />
      ) : (
        isAdmin && (
          <>
            <RunningLoads />
            {updated ? (
              <Dialog title={`Update ${updated}`} onClose={close}>
                <div className="stack">
                  {zone}
                  {upload.error && <Alert error={upload.error} />}
                  <footer className="row end">
                    <button type="button" onClick={close}>
                      Cancel
                    </button>
                  </footer>
                </div>
              </Dialog>
            ) : (
              zone
            )}
          </>
        )
      )}
      {upload.error && !updated && <Alert error={upload.error} />}
      <List
        title="Loaded sources"
        of={["sources"]}
        read={(page) => client.sources.list.query(page)}
        columns={[
          {
            name: "Source",
            cell: ({ name }) => (
              <Link className="strong" href={`/companies?source=${encodeURIComponent(name)}`}>
                {name}
              </Link>
            ),
          },
          { name: "Records", kind: "number", cell: ({ records }) => number(records) },
          {
            name: "Rejects",
            kind: "number",
            cell: ({ name, rejects }) => (rejects ? <Link href={rejectsPath(name)}>{number(rejects)}</Link> : 0),
          },
          {
            name: "",
            kind: "number",
            cell: (source) => (
              <span className="row end">
                {isAdmin && (
                  <button
                    type="button"
                    className="small"
                    aria-label={`Update ${source.name}`}
                    disabled={!upload.isIdle && !upload.isError}
                    onClick={() => setUpdated(source.name)}
                  >
                    Update…
                  </button>
                )}
                <button
                  type="button"
                  className="small"
                  aria-label={`Download ${source.name}`}
                  onClick={() => setDownloading(source.name)}
                >
                  Download…
                </button>
                {isAdmin && (
                  <button
                    type="button"
                    className="quiet small"
                    aria-label={`Remove ${source.name}`}
                    onClick={() => setRemoving(source)}
                  >
                    Remove
                  </button>
                )}
              </span>
            ),
          },
        ]}
        empty={
          <Empty title="No sources yet">
            {isAdmin ? "The first file that you load becomes one." : "An admin can load files."}
          </Empty>
        }
      />
      {downloading && <DownloadDialog source={downloading} onClose={() => setDownloading(undefined)} />}
      {removing && <RemoveDialog {...removing} onClose={() => setRemoving(undefined)} />}
    </Page>
  );
}

function RemoveDialog({ name, records, onClose }: { name: string; records: number; onClose: () => void }): ReactNode {
  const remove = useMutation({
    mutationFn: () => client.sources.remove.mutate({ source: name }),
    onSuccess: () => refreshAll().then(onClose),
  });
  return (
    <Dialog title={`Remove ${name}?`} onClose={onClose}>
      <div className="stack">
        <p>
          This deletes its {count(records, "record")} and its settings. Decisions about them are kept, and hold again if
          the file is loaded again, or the removal is rolled back under Runs.
        </p>
        {remove.error && <Alert error={remove.error} />}
        <footer className="row end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="button" className="destructive" disabled={remove.isPending} onClick={() => remove.mutate()}>
            {remove.isPending ? "Removing…" : "Remove"}
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
