import { type ReactNode, useState } from "react";
import { Dialog } from "../ui/dialog.tsx";
import { CorrectionForm } from "./correction-form.tsx";

export function AliasDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [names, setNames] = useState<{ name: string; other: string }>();
  return (
    <Dialog title="Teach a name" onClose={onClose}>
      {names ? (
        <CorrectionForm request={{ kind: "alias", ...names }} verb="Save" onDone={onClose} onCancel={onClose} />
      ) : (
        <form
          className="stack"
          action={(form) => setNames({ name: String(form.get("name")), other: String(form.get("other")) })}
        >
          <label className="field">
            The name
            <input name="name" required maxLength={700} />
          </label>
          <label className="field">
            Means the same as
            <input name="other" required maxLength={700} />
          </label>
          <footer className="row end">
            <button type="button" onClick={onClose}>
              Cancel
            </button>
            <button type="submit" className="primary">
              Preview
            </button>
          </footer>
        </form>
      )}
    </Dialog>
  );
}
