import { IdTable } from "../../../base/integers.ts";
import type { KeyList } from "../../../match/candidates/key-lookup.ts";
import type { ChangedPages } from "../../../store/key-index/update.ts";
import type { Workspace } from "../workspace.ts";
import { type KeptKeys, readKeys } from "./spill.ts";

/** An `IndexUpdate`, as plain data. */
export interface KeyChanges {
  readonly range: number;
  readonly ranges: number;
  readonly leaving: readonly KeptKeys[];
  readonly entering: readonly KeptKeys[];
  readonly followers: Int32Array;
}

export interface Indexed {
  readonly pages: ChangedPages;
  /** The holders of the keys whose grade has changed. */
  readonly regraded: Int32Array;
}

export function indexKeys({ index }: Workspace, changes: KeyChanges): Indexed {
  const [followers, regraded] = [new IdTable(), new IdTable()];
  followers.addAll(changes.followers);
  const pages = index.update({
    ...changes,
    leaving: readEach(changes.leaving),
    entering: readEach(changes.entering),
    followers,
    onRegraded: (id) => regraded.add(id),
  });
  return { pages, regraded: regraded.ids() };
}

/** Reads each list as it is needed, and as often. */
function readEach(lists: readonly KeptKeys[]): Iterable<KeyList> {
  return {
    *[Symbol.iterator]() {
      for (const kept of lists) yield readKeys(kept);
    },
  };
}
