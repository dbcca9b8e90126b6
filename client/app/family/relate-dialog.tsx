import { type ReactNode, useState } from "react";
import type { CompanySummary } from "../api.ts";
import { CorrectionForm } from "../company/correction-form.tsx";
import { Finder } from "../company/finder.tsx";
import { nameOf } from "../ui/company-table.tsx";
import { Dialog } from "../ui/dialog.tsx";

interface Props {
  /** A company, or for "join" a family. */
  readonly subject: { readonly id: string; readonly name: string };
  readonly how: "join" | "parent";
  readonly onClose: () => void;
}

/** Picks a company, and makes it one family with the subject, or its parent. */
export function RelateDialog({ subject, how, onClose }: Props): ReactNode {
  const [other, setOther] = useState<CompanySummary>();
  const name = other ? nameOf(other) : "…";
  return (
    <Dialog
      title={
        how === "join" ? `One family: ${nameOf(subject)} and ${name}` : `The parent of ${nameOf(subject)} is ${name}`
      }
      onClose={onClose}
    >
      {other ? (
        <CorrectionForm
          request={
            how === "join"
              ? { kind: "merge", level: "family", ids: [subject.id, other.id] }
              : { kind: "setParent", id: subject.id, parent: other.id }
          }
          verb={how === "join" ? "Join" : "Set parent"}
          onDone={onClose}
          onCancel={() => setOther(undefined)}
        />
      ) : (
        <Finder company={subject} onPick={setOther} onCancel={onClose} />
      )}
    </Dialog>
  );
}
