import { useMutation } from "@tanstack/react-query";
import type { ComponentProps, ReactNode } from "react";
import { download } from "../api.ts";
import { toastError } from "./toast.tsx";

export function DownloadButton({
  path,
  fileName,
  children,
  ...button
}: { path: string; fileName: string } & ComponentProps<"button">): ReactNode {
  const saving = useMutation({ mutationFn: () => download(path, fileName), onError: toastError });
  return (
    <button type="button" {...button} disabled={button.disabled || saving.isPending} onClick={() => saving.mutate()}>
      {saving.isPending ? "Downloading…" : children}
    </button>
  );
}
