import { useState } from "react";

/** A set of chosen ids that lasts across the pages of a list. */
export function useSelection(): { selected: string[]; toggle(id: string): void; clear(): void } {
  const [selected, setSelected] = useState<string[]>([]);
  return {
    selected,
    toggle: (id) => setSelected(selected.includes(id) ? selected.filter((other) => other !== id) : [...selected, id]),
    clear: () => setSelected([]),
  };
}
