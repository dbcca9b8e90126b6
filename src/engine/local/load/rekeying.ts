// A source whose rows come with another key column than its records were loaded with.
import { parseCells } from "../../../model/packing.ts";
import { indexOfColumn } from "../../../read/mapping.ts";
import { someRecordsOfSource } from "../../../store/records.ts";
import { isContentKey, stemOfKey } from "../../steps/row-identity.ts";
import type { Workspace } from "../workspace.ts";
import type { Reading } from "./layouts.ts";

const SAMPLED_RECORDS = 20;

/** Whether none of some stored records has the key that this reading would give it. */
export function mayBeRekeyed(workspace: Workspace, { layout, keyColumn }: Reading): boolean {
  const sample = someRecordsOfSource(workspace.connection, layout.sourceId, SAMPLED_RECORDS);
  const fits = ({ key, layoutId, cells }: (typeof sample)[number]): boolean => {
    if (keyColumn === undefined) return isContentKey(key);
    const id = parseCells(cells)[indexOfColumn(workspace.layout(layoutId).columns, layout.columns[keyColumn])]?.trim();
    return id === "" ? layoutId === layout.id && isContentKey(key) : id === key || id === stemOfKey(key);
  };
  return sample.length > 0 && !sample.some(fits);
}
