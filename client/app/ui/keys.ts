import { useEffect } from "react";

/** Runs an action for a key that is pressed outside any form field, while no dialog is open. A filter's list lets keys pass. */
export function useKeys(actions: Readonly<Record<string, (() => void) | undefined>>): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isTyping =
        (event.target as Element).closest("input, textarea, select:not(.filters select)") ??
        document.querySelector("dialog[open]");
      const action = actions[event.key.toLowerCase()];
      if (!action || isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
}
