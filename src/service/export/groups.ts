// The groups of some sources' records, whether a database has them or a job has just worked them out.

import { IdTable } from "../../base/integers.ts";
import type { UnstoredGroups } from "../../engine/local/resolve/unstored.ts";
import { storedConfig } from "../../engine/local/stored-config.ts";
import { Workspace } from "../../engine/local/workspace.ts";
import { fuse } from "../../fuse/fuse.ts";
import { FUSED_RECORDS_PER_SOURCE, fusionSample } from "../../fuse/sample.ts";
import type { FieldList } from "../../model/fields.ts";
import type { Level } from "../../model/group.ts";
import { unpackFields } from "../../model/packing.ts";
import type { Node } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { membersOfSources } from "../../store/exports.ts";
import type { StoredFamily } from "../../store/family/families.ts";
import { memberOf, readFamily } from "../../store/family/families.ts";
import type { PackedGroup } from "../../store/groups.ts";
import { readPackedGroup } from "../../store/groups.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { overridesOf } from "../../store/roles.ts";
import type { StoredSource } from "../../store/sources.ts";

/** Each table gives a record's group. */
export interface ResolvedGroups extends Readonly<Record<Level, IdTable>> {
  readonly workspace: Workspace;
  readonly sources: readonly StoredSource[];
  familyOf(company: number): StoredFamily | undefined;
  /** A group's values, and those of `records` that they were fused from. Nothing for a record that stands as it was read. */
  fusionOf(level: Level, id: number, records: readonly number[]): Fusion | undefined;
}

export interface Fusion {
  readonly fields: FieldList;
  readonly nodes: readonly Node[];
}

/** A long pass reads each record once. */
const CACHED_RECORDS = 5000;

export function storedGroups(connection: Connection, sources: readonly StoredSource[]): ResolvedGroups {
  const workspace = new Workspace(connection, storedConfig(connection), CACHED_RECORDS);
  const [company, location] = [new IdTable(), new IdTable()];
  for (const [record, ofCompany, ofLocation] of membersOfSources(
    connection,
    sources.map(({ id }) => id),
  )) {
    company.set(record, ofCompany);
    location.set(record, ofLocation);
  }
  return {
    ...{ workspace, sources, company, location },
    familyOf(id) {
      const member = memberOf(connection, id);
      return member && readFamily(connection, member.family);
    },
    fusionOf(level, id, records) {
      const group = readPackedGroup(connection, level, id) as PackedGroup;
      const isAsRead = !workspace.hasDecisions || !overridesOf(connection, level, id).length;
      if (group.records === 1 && isAsRead && sources.length === 1) return undefined;
      const fused =
        records.length > FUSED_RECORDS_PER_SOURCE
          ? fusedMemberIds(connection, level, id, FUSED_RECORDS_PER_SOURCE)
          : records;
      return {
        fields: unpackFields(group.fields),
        nodes: workspace.nodes(fused.filter((record) => company.has(record))),
      };
    },
  };
}

export function unstoredGroups(
  workspace: Workspace,
  sources: readonly StoredSource[],
  { company, location, fused }: UnstoredGroups,
): ResolvedGroups {
  return {
    ...{ workspace, sources, company, location },
    familyOf: () => undefined,
    fusionOf(level, id, records) {
      if (records.length === 1 && sources.length === 1) return undefined;
      const nodes = fusionSample(workspace.nodes(records));
      return { fields: unpackFields(fused.get(id) ?? fuse(nodes, workspace.policies[level])), nodes };
    },
  };
}
