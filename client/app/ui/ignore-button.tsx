import { type ReactNode, useState } from "react";
import type { FieldValue } from "../api.ts";
import { CorrectionForm } from "../company/correction-form.tsx";
import { useMay } from "../session.ts";
import { Dialog } from "./dialog.tsx";

export function IgnoreButton({ field, value, country }: FieldValue & { country?: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  if (!useMay("reviewer")) return null;
  return (
    <>
      <button type="button" className="small" aria-label={`Ignore ${value}`} onClick={() => setOpen(true)}>
        Ignore…
      </button>
      {isOpen && (
        <Dialog title={`Ignore ${value} in every record`} onClose={close}>
          <CorrectionForm request={{ kind: "ignore", field, value, country }} onDone={close} onCancel={close} />
        </Dialog>
      )}
    </>
  );
}
