import type { Workspace } from "../../engine/local/workspace.ts";
import type { Values } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { type Membership, readMemberships } from "../../store/members.ts";
import { readRecords, type StoredRecord } from "../../store/records.ts";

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

export function viewRecord(workspace: Workspace, { id }: Node): RecordView {
  return viewRecords(workspace, [id])[0];
}

export function viewRecords(workspace: Workspace, ids: readonly number[]): RecordView[] {
  const memberships = readMemberships(workspace.connection, ids);
  return readRecords(workspace.connection, ids).map((record, at) => viewStored(workspace, record, memberships[at]));
}

function viewStored(workspace: Workspace, record: StoredRecord, { company, location }: Membership): RecordView {
  const node = workspace.nodeOf(record);
  const { columns } = workspace.layout(record.layoutId);
  return {
    ref: formatRef(node),
    source: node.source,
    key: node.key,
    companyId: formatId("company", company),
    locationId: formatId("location", location),
    fields: node.values,
    raw: Object.fromEntries((JSON.parse(record.cells) as string[]).map((cell, index) => [columns[index], cell])),
  };
}
