import { type ReactNode, useState } from "react";
import type { Company, CompanySummary } from "../api.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { CorrectionForm } from "./correction-form.tsx";
import { Finder } from "./finder.tsx";

export function MergeDialog({ company, onClose }: { company: Company; onClose: () => void }): ReactNode {
  const [other, setOther] = useState<CompanySummary>();
  return (
    <Dialog title={`Merge ${nameOf(company)} with ${other ? nameOf(other) : "…"}`} onClose={onClose}>
      {other ? (
        <CorrectionForm
          request={{ kind: "merge", ids: [company.id, other.id], versions: { [company.id]: company.version } }}
          onDone={onClose}
          onCancel={() => setOther(undefined)}
        />
      ) : (
        <Finder company={company} onPick={setOther} onCancel={onClose} />
      )}
    </Dialog>
  );
}
