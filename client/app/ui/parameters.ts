import type { ChangeEvent } from "react";
import { useSearchParams } from "wouter";

export interface Binding {
  readonly "aria-label": string;
  readonly value: string;
  onChange(event: ChangeEvent<HTMLInputElement | HTMLSelectElement>): void;
}

/** Filters live in the URL. Gives them, and the function that ties a control to one. A change goes back to the first page. */
export function useParameters(): [URLSearchParams, (name: string, label: string) => Binding] {
  const [parameters, setParameters] = useSearchParams();
  const bind = (name: string, label: string): Binding => ({
    "aria-label": label,
    value: parameters.get(name) ?? "",
    onChange({ target: { value } }) {
      const changed = new URLSearchParams(parameters);
      changed.delete("page");
      if (value) changed.set(name, value);
      else changed.delete(name);
      setParameters(changed, { replace: true });
    },
  });
  return [parameters, bind];
}
