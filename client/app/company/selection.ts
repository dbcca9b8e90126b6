import { useState } from "react";

/** A set of chosen ids that lasts across the pages of a list. A new `search` empties it, since that may hide them. */
export function useSelection(search: string): { selected: string[]; toggle(id: string): void; clear(): void } {
  const [state, setState] = useState({ search, ids: [] as string[] });
  const choose = (ids: string[]): void => setState({ search, ids });
  if (state.search !== search) choose([]);
  const { ids } = state;
  return {
    selected: ids,
    toggle: (id) => choose(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]),
    clear: () => choose([]),
  };
}
