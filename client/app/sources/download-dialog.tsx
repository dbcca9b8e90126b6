import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { exportPath, trpc } from "../api.ts";
import type { SurvivorChoices } from "../files/job-options.tsx";
import {
  DEDUPLICATION_OPTIONS,
  type Deduplication,
  deduplicationOf,
  FORMAT_OPTIONS,
  SurvivorFields,
} from "../files/job-options.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { DownloadButton } from "../ui/download-button.tsx";
import { SelectField } from "../ui/select.tsx";

/** A stored source in its own columns, as it is resolved now, with every decision. */
export function DownloadDialog({ source, onClose }: { source: string; onClose: () => void }): ReactNode {
  const columns = useQuery(trpc.sources.columns.queryOptions({ source })).data?.items ?? [];
  const [way, setWay] = useState<Deduplication>("company");
  const [format, setFormat] = useState("xlsx");
  const [choices, setChoices] = useState<SurvivorChoices>({});
  return (
    <Dialog title={`Download ${source}`} onClose={onClose}>
      <div className="stack">
        <div className="row wrap">
          <SelectField<Deduplication> label="Rows" options={DEDUPLICATION_OPTIONS} value={way} onChange={setWay} />
          <SelectField label="Format" options={FORMAT_OPTIONS} value={format} onChange={setFormat} />
          <SurvivorFields
            way={way}
            columns={columns}
            choices={choices}
            onChange={(changed) => setChoices({ ...choices, ...changed })}
          />
        </div>
        <footer className="row end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <DownloadButton
            className="primary"
            path={exportPath(`deduplicated.${format}`, { source, ...deduplicationOf(way, choices) })}
            fileName={`${source}-deduplicated.${format}`}
          >
            Download
          </DownloadButton>
        </footer>
      </div>
    </Dialog>
  );
}
