import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { client, exportPath } from "../api.ts";
import { count } from "../format.ts";
import { ConfirmDialog } from "../runs/confirm-dialog.tsx";
import { useMay } from "../session.ts";
import { DropZone } from "../sources/drop-zone.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { DownloadButton } from "../ui/download-button.tsx";
import { Alert } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import type { Filter } from "./filters.tsx";

interface Props {
  readonly filter: Filter;
  onSaved(): void;
  onClose(): void;
}

/** The questions go out as a workbook, and its answers come back as decisions. */
export function SheetDialog({ filter, onSaved, onClose }: Props): ReactNode {
  const upload = useMutation({ mutationFn: (file: File) => client.files.upload.mutate(file) });
  const mayAnswer = useMay("reviewer");
  if (upload.data) {
    const file = { upload: upload.data.upload, fileName: upload.variables.name };
    return (
      <ConfirmDialog
        title={`Take the answers of ${file.fileName}?`}
        action="Save the answers"
        write={({ dryRun }) => client.review.answerSheet.mutate({ ...file, dryRun })}
        describe={({ decisions, unanswered }) =>
          `${count(decisions.length, "decision")} will be made, and ${count(unanswered, "row")} left unanswered.`
        }
        onDone={({ decisions }) => {
          toast({ text: `${count(decisions.length, "decision")} made.` });
          onSaved();
        }}
        onClose={onClose}
      />
    );
  }
  return (
    <Dialog title="Review in a spreadsheet" onClose={onClose}>
      <div className="stack">
        <p>Download the questions, write yes, no or family in the column “answer”, and bring the file back.</p>
        {mayAnswer && (
          <DropZone
            promise="You will see what the answers would change."
            onFile={upload.mutate}
            busyWith={upload.isPending ? upload.variables.name : undefined}
          />
        )}
        {upload.error && <Alert error={upload.error} />}
        <footer className="row end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <DownloadButton className="primary" path={exportPath("questions.xlsx", filter)} fileName="questions.xlsx">
            Download the questions
          </DownloadButton>
        </footer>
      </div>
    </Dialog>
  );
}
