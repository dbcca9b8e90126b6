import { type ReactNode, useState } from "react";

export function DropZone({
  onFile,
  busyWith,
  promise,
}: {
  onFile: (file: File) => void;
  busyWith: string | undefined;
  /** What will and will not be done with the file. */
  promise: string;
}): ReactNode {
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null): void => {
    if (files?.[0] && !busyWith) onFile(files[0]);
  };
  return (
    <label
      className={isOver ? "drop over" : "drop"}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <input
        type="file"
        className="hidden"
        aria-label="Choose a file"
        onChange={(event) => {
          take(event.target.files);
          event.target.value = "";
        }}
      />
      <b>{busyWith ? `Uploading ${busyWith}…` : "Drop a file here, or choose one"}</b>
      {busyWith ? <progress /> : <span className="muted">CSV, TSV, a workbook, JSON, Parquet or zip. {promise}</span>}
    </label>
  );
}
