import { type ReactNode, useState } from "react";
import { exportPath } from "../api.ts";
import { DEDUPLICATION_OPTIONS, DEDUPLICATIONS, type Deduplication, FORMAT_OPTIONS } from "../files/job-options.ts";
import { Dialog } from "../ui/dialog.tsx";
import { DownloadButton } from "../ui/download-button.tsx";
import { Select } from "../ui/select.tsx";

/** A stored source in its own columns, as it is resolved now, with every decision. */
export function DownloadDialog({ source, onClose }: { source: string; onClose: () => void }): ReactNode {
  const [way, setWay] = useState<Deduplication>("company");
  const [format, setFormat] = useState("xlsx");
  return (
    <Dialog title={`Download ${source}`} onClose={onClose}>
      <div className="stack">
        <div className="row wrap">
          <Select
            aria-label="Rows"
            options={DEDUPLICATION_OPTIONS}
            value={way}
            onChange={(event) => setWay(event.target.value as Deduplication)}
          />
          <Select
            aria-label="Format"
            options={FORMAT_OPTIONS}
            value={format}
            onChange={(event) => setFormat(event.target.value)}
          />
        </div>
        <footer className="row end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <DownloadButton
            className="primary"
            path={exportPath(`deduplicated.${format}`, { source, ...DEDUPLICATIONS[way].input })}
            fileName={`${source}-deduplicated.${format}`}
          >
            Download
          </DownloadButton>
        </footer>
      </div>
    </Dialog>
  );
}
