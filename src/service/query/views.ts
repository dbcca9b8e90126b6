import type { Values } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { readRecord, type StoredRecord } from "../../store/records.ts";
import type { Workspace } from "../workspace.ts";
import { membershipOf } from "./find.ts";

export interface CompanySummary {
  readonly id: string;
  /** "" if no record has a name or a website. */
  readonly name: string;
  readonly fields: Values;
  readonly recordCount: number;
  readonly locationCount: number;
}

export interface LocationSummary {
  readonly id: string;
  readonly companyId: string;
  readonly name: string;
  readonly fields: Values;
  readonly recordCount: number;
}

export interface RecordView {
  /** `source:key`. */
  readonly ref: string;
  readonly source: string;
  readonly key: string;
  readonly companyId: string;
  readonly locationId: string;
  readonly fields: Values;
  /** The row as it was read. */
  readonly raw: Readonly<Record<string, string>>;
}

export function viewCompany({ id, values, records, locations }: StoredGroup): CompanySummary {
  return {
    id: formatId("company", id),
    name: values.name ?? "",
    fields: values,
    recordCount: records,
    locationCount: locations,
  };
}

export function viewLocation({ id, company, values, records }: StoredGroup): LocationSummary {
  return {
    id: formatId("location", id),
    companyId: formatId("company", company),
    name: values.name ?? "",
    fields: values,
    recordCount: records,
  };
}

export function viewRecord(workspace: Workspace, node: Node): RecordView {
  const { layoutId, cells } = readRecord(workspace.connection, node.id) as StoredRecord;
  const { columns } = workspace.layout(layoutId);
  const { company, location } = membershipOf(workspace, node);
  return {
    ref: formatRef(node),
    source: node.source,
    key: node.key,
    companyId: formatId("company", company),
    locationId: formatId("location", location),
    fields: node.values,
    raw: Object.fromEntries((JSON.parse(cells) as string[]).map((cell, index) => [columns[index], cell])),
  };
}
