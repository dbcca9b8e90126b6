import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { client } from "../api.ts";
import { FileForm } from "../files/file-form.tsx";
import { DropZone } from "../sources/drop-zone.tsx";
import { Page } from "../ui/page.tsx";
import { Alert } from "../ui/states.tsx";

export function FilesPage(): ReactNode {
  const upload = useMutation({ mutationFn: (file: File) => client.files.upload.mutate(file) });
  return (
    <Page title="Files" subtitle="Find which rows of a file are known already, or take out its duplicates.">
      {upload.data ? (
        <FileForm upload={upload.data.upload} fileName={upload.variables.name} onClose={upload.reset} />
      ) : (
        <DropZone
          onFile={upload.mutate}
          busyWith={upload.isPending ? upload.variables.name : undefined}
          promise="Nothing is added to the database."
        />
      )}
      {upload.error && <Alert error={upload.error} />}
    </Page>
  );
}
