import { fuse } from "../../fuse/fuse.ts";
import { fusionSample } from "../../fuse/sample.ts";
import { FIELDS } from "../../model/fields.ts";
import type { Level } from "../../model/group.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import { GroupWriter, readGroup, type StoredGroup } from "../../store/groups.ts";
import { overridesOf } from "../../store/roles.ts";
import { SearchWriter } from "../../store/search-index.ts";
import { searchTextOf } from "../search-text.ts";
import type { Workspace } from "../workspace.ts";
import type { PlacedGroup, PlacedLevel } from "./placement.ts";

const SEARCHED_FIELDS = ["name", "legal_name", "other_names", "website"];

/** Fuses and stores the groups of a level that are new or touched, retires the ids that ended, and reports both. */
export function publish(workspace: Workspace, level: Level, placed: PlacedLevel, feed: ChangeWriter): void {
  const { connection } = workspace;
  const { groups, succession, touched, emptied } = placed;
  const writer = new GroupWriter(connection, level);
  const search = level === "company" ? new SearchWriter(connection) : undefined;

  const save = ({ id, company, records, locations, nodes }: PlacedGroup, old: StoredGroup | undefined): void => {
    const overrides = workspace.hasDecisions ? overridesOf(connection, level, id) : undefined;
    const values = fuse(
      nodes ? fusionSample(nodes) : workspace.fusedNodes(level, id),
      workspace.policies[level],
      overrides,
    );
    const group = { id, company, records, locations, values };
    const changed = old && differences(old, group);
    if (changed?.length === 0) return;
    writer.put(group);
    feed.add(level, changed ? "updated" : "created", id, null, changed?.join(" "));
    if (changed && !changed.some((field) => SEARCHED_FIELDS.includes(field))) return;
    if (changed) search?.delete(id);
    search?.add(id, searchTextOf(values));
  };
  const retire = (id: number, successor: number | null): void => {
    writer.retire(id, successor);
    search?.delete(id);
    feed.add(level, successor === null ? "deleted" : "merged", id, successor);
    touched.delete(id);
  };

  for (const group of groups) {
    if (group.id >= succession.firstNewId) save(group, undefined);
    else if (touched.delete(group.id)) save(group, readGroup(connection, level, group.id));
  }
  for (const [origin, offshoot] of succession.split) feed.add(level, "split", origin, offshoot);
  for (const [id, successor] of succession.merged) retire(id, successor);
  for (const id of emptied) retire(id, null);
  // What is left was touched only by a decision that sets a field.
  for (const id of touched) {
    const old = id < succession.firstNewId ? readGroup(connection, level, id) : undefined;
    if (old) save({ ...old, nodes: undefined }, old);
  }
  writer.flush();
  search?.flush();
}

function differences(old: StoredGroup, now: StoredGroup): string[] {
  const counts = (["records", "locations", "company"] as const).filter((count) => old[count] !== now[count]);
  return [...FIELDS.filter((field) => old.values[field] !== now.values[field]), ...counts];
}
