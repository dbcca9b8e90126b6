import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Outputs } from "../../index.ts";
import { refreshAll } from "../api.ts";
import { describeChanges } from "../format.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Alert, Loading } from "../ui/states.tsx";
import { Outcome } from "./outcome.tsx";

type Summary = Pick<Outputs["runs"]["rollback"], "changes" | "warnings" | "examples" | "basedOn">;

interface Props<S> {
  readonly title: string;
  readonly action: string;
  write(options: { dryRun: boolean; basedOn?: number }): Promise<S>;
  describe(preview: S): string;
  onDone(summary: S): void;
  onClose(): void;
}

/** Shows what a write would do, and does it once that is confirmed. */
export function ConfirmDialog<S extends Summary>({
  title,
  action,
  write,
  describe,
  onDone,
  onClose,
}: Props<S>): ReactNode {
  const preview = useQuery({
    queryKey: ["preview", title],
    queryFn: () => write({ dryRun: true }),
    gcTime: 0,
    staleTime: 0,
  });
  const run = useMutation({
    mutationFn: () => write({ dryRun: false, basedOn: preview.data?.basedOn }),
    onSuccess(summary) {
      onDone(summary);
      onClose();
      return refreshAll();
    },
  });
  const error = preview.error ?? run.error;
  return (
    <Dialog title={title} onClose={onClose}>
      <div className="stack">
        {preview.isPending && <Loading />}
        {preview.data && (
          <>
            <p>
              {describe(preview.data)} {describeChanges(preview.data.changes)}
            </p>
            <Outcome summary={preview.data} />
          </>
        )}
        {error && <Alert error={error} />}
        <footer className="row end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button
            type="button"
            className="destructive"
            disabled={!preview.data || !run.isIdle}
            onClick={() => run.mutate()}
          >
            {action}
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
