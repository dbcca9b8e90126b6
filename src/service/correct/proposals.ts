// Turns what a person asks for into the records and demands of a decision.

import type { Workspace } from "../../engine/local/workspace.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../../fuse/sample.ts";
import { type DecisionKind, type Demand, isBoundAt } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Field, Values } from "../../model/fields.ts";
import type { AnyLevel } from "../../model/group.ts";
import { formatId, type Level, parseId } from "../../model/group.ts";
import type { RecordRef } from "../../model/record.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { separatingDecisions, sideInGroup } from "../../store/decisions.ts";
import { readEdge } from "../../store/edges.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { fusedMemberIds, memberIds } from "../../store/members.ts";
import { findGroup, findRecord, membershipOf } from "../query/find.ts";
import { walkFrom } from "../query/path.ts";
import { cutBetween } from "../review/cuts.ts";
import { cleanFieldValue } from "./field-value.ts";
import { pickedAddress } from "./picked-address.ts";

export interface Proposal extends Demand {
  readonly kind: DecisionKind;
  readonly level: AnyLevel;
  /** The ids of the records on each side. */
  readonly sides: readonly (readonly number[])[];
  /** A group at the level of `apart` whose other records all go on side 1. */
  readonly restOf?: number;
  readonly field?: Field;
  readonly value?: string;
  readonly along?: Values;
  /** A record for side 0 that is not loaded. */
  readonly awaited?: RecordRef;
  readonly note?: string;
  readonly summary: string;
  /** Earlier decisions that keep the groups apart. */
  readonly obstacles?: readonly number[];
}

/** A record that this many merges hold in its group is not named again, or each merge would cost more than the last. */
const ENOUGH_MERGES = 4;
const LEAST_ANCHORS = 3;

const usage = (message: string): FirmgraphError => new FirmgraphError("USAGE", message);

export function label(level: Level, { id, values }: StoredGroup): string {
  return `${formatId(level, id)}${values.name ? ` (${values.name.slice(0, 60)})` : ""}`;
}

function bySize(groups: readonly StoredGroup[]): StoredGroup[] {
  return groups.toSorted((a, b) => a.records - b.records || b.id - a.id);
}

export function proposeMerge(
  workspace: Workspace,
  targets: readonly string[],
  level: Level,
  kind: DecisionKind = "merge",
): Proposal {
  const named = [
    ...new Map(targets.map((text) => findGroup(workspace, level, text)).map((group) => [group.id, group])).values(),
  ];
  if (named.length < 2) {
    throw usage(
      named.length && targets.length > 1
        ? `These are all ${label(level, named[0])} already. There is nothing to merge.`
        : "Name at least two to merge.",
    );
  }
  const own = bindGroups(workspace, level, named);
  const along = bindCompaniesOf(workspace, level === "location" ? named : [], own.sides.flat());
  return {
    kind,
    level,
    together: level,
    apart: null,
    sides: [...own.sides, along.records],
    summary: `${named.map((group) => label(level, group)).join(" and ")} are one ${level}`,
    obstacles: [...own.obstacles, ...along.obstacles],
  };
}

/** The records that make some groups one, the largest group's last, and the decisions that keep the groups apart. */
function bindGroups(
  workspace: Workspace,
  level: Level,
  unordered: readonly StoredGroup[],
): { sides: number[][]; obstacles: number[] } {
  const { connection } = workspace;
  const groups = bySize(unordered);
  const obstacles = groups.flatMap((group, index) =>
    groups.slice(index + 1).flatMap((other) => separatingDecisions(connection, level, group.id, other.id)),
  );
  // Naming all the stores of a chain would tie them into one neighbourhood for good. Their hub holds the rest.
  const largest = groups[groups.length - 1].id;
  const sample = fusedMemberIds(connection, level, largest, FUSED_RECORDS_PER_SOURCE);
  const isHeld = (id: number): boolean =>
    workspace.rolesOfId(id).filter((role) => isBoundAt(role, level)).length >= ENOUGH_MERGES;
  const anchors = new Set(sample.filter((id, at) => at < LEAST_ANCHORS || !isHeld(id)));
  for (const decision of obstacles) {
    for (const id of sideInGroup(connection, decision, 0, level, largest, -1)) anchors.add(id);
    for (const id of sideInGroup(connection, decision, 1, level, largest, FUSED_RECORDS_PER_SOURCE)) anchors.add(id);
  }
  return {
    sides: [groups.slice(0, -1).flatMap(({ id }) => memberIds(connection, level, id)), [...anchors]],
    obstacles,
  };
}

/** The records, besides those `named`, that make one company of the companies of some locations. */
function bindCompaniesOf(
  workspace: Workspace,
  locations: readonly StoredGroup[],
  named: readonly number[],
): { records: number[]; obstacles: number[] } {
  const companies = [...new Set(locations.map(({ company }) => company))].map(
    (id) => readGroup(workspace.connection, "company", id) as StoredGroup,
  );
  if (companies.length < 2) return { records: [], obstacles: [] };
  const { sides, obstacles } = bindGroups(workspace, "company", companies);
  const skipped = new Set(named);
  return { records: sides.flat().filter((id) => !skipped.has(id)), obstacles };
}

/** `targets` are records, or locations whose records all leave. */
export function proposeSplit(workspace: Workspace, targets: readonly string[], level: Level): Proposal {
  const { connection } = workspace;
  const nodesOf = (text: string): Node[] =>
    parseId(text)
      ? memberIds(connection, "location", findGroup(workspace, "location", text).id).map(
          (id) => workspace.node(id) as Node,
        )
      : [findRecord(workspace, text)];
  const nodes = [...new Set(targets.flatMap(nodesOf))];
  if (!nodes.length) throw usage("Name at least one record to split out.");
  const group = readGroup(connection, level, membershipOf(workspace, nodes[0])[level]) as StoredGroup;
  const stranger = nodes.find((node) => membershipOf(workspace, node)[level] !== group.id);
  if (stranger)
    throw usage(`${formatRef(nodes[0])} and ${formatRef(stranger)} are not in one ${level}. Split each from its own.`);
  if (nodes.length === group.records)
    throw usage(`That is all of ${label(level, group)}, so nothing would be left to split from.`);
  const what = nodes.length === 1 ? `record ${formatRef(nodes[0])}` : `${nodes.length} records`;
  const sides = [nodes.map(({ id }) => id), []] as const;
  return {
    kind: "split",
    level,
    together: null,
    apart: level,
    sides,
    restOf: group.id,
    summary: `${what} split out of ${label(level, group)}`,
  };
}

/** Says yes to a suggested match, or to the weak edge that holds a group together. */
export function proposeConfirm(workspace: Workspace, a: string, b: string, level: Level): Proposal {
  const [first, second] = [a, b].map((text) => findGroup(workspace, level, text));
  if (first.id !== second.id) return proposeMerge(workspace, [a, b], level, "confirm");
  const [x, y] = twoRecords(workspace, a, b, label(level, first));
  return {
    kind: "confirm",
    level,
    together: level,
    apart: null,
    sides: [[x.id], [y.id]],
    summary: `${formatRef(x)} and ${formatRef(y)} are one ${level}`,
  };
}

/** Says no to a suggested match, or to the weak edge that holds a group together. */
export function proposeReject(workspace: Workspace, a: string, b: string, level: Level): Proposal {
  const [smaller, larger] = bySize([a, b].map((text) => findGroup(workspace, level, text)));
  const demand = { kind: "reject", level, together: null, apart: level, restOf: larger.id } as const;
  if (smaller.id !== larger.id) {
    const summary = `${label(level, larger)} and ${label(level, smaller)} are not one ${level}`;
    return { ...demand, sides: [memberIds(workspace.connection, level, smaller.id), []], summary };
  }
  const [x, y] = twoRecords(workspace, a, b, label(level, larger));
  const summary = `${formatRef(x)} and ${formatRef(y)} are not one ${level}`;
  const cut = cutBetween(workspace, level, larger.id, x.id, y.id);
  if (cut) return { ...demand, sides: [cut.leaving, []], summary };
  const skip = readEdge(workspace.connection, x.id, y.id);
  const [nearX, nearY] = [x, y].map((node) => [...walkFrom(workspace, node, level, { skip }).keys()]);
  if (!skip || nearX.includes(y.id)) {
    throw usage(
      `More than one edge holds these records in ${label(level, larger)}. Split out the records that do not belong.`,
    );
  }
  const hasHub = (ids: readonly number[]): boolean =>
    level === "company" && ids.some((id) => workspace.matcher.hubsOf(workspace.subject(id)).length);
  const [leaving] = [nearX, nearY].sort((p, q) => Number(hasHub(p)) - Number(hasHub(q)) || p.length - q.length);
  return { ...demand, sides: [leaving, []], summary };
}

/** Keeps two things apart for good, whether they are together now or not. */
export function proposeSeparate(workspace: Workspace, a: string, b: string, level: Level): Proposal {
  const [first, second] = [a, b].map((text) => findGroup(workspace, level, text));
  if (first.id !== second.id) return proposeReject(workspace, a, b, level);
  const [x, y] = [a, b].map((text) => findGroup(workspace, "location", text));
  const isOfLocations = x.id !== y.id;
  if (!isOfLocations && (parseId(a) || parseId(b)))
    throw usage(`Both are in ${label("location", x)}. Name two of its records.`);
  const nodes = isOfLocations ? [] : twoRecords(workspace, a, b, "");
  const sides = isOfLocations
    ? [x, y].map(({ id }) => memberIds(workspace.connection, "location", id))
    : nodes.map(({ id }) => [id]);
  const names = isOfLocations ? [x, y].map((group) => label("location", group)) : nodes.map(formatRef);
  // Side 1 keeps the group's hub and its id.
  return {
    kind: "reject",
    level,
    together: null,
    apart: level,
    sides: sides.reverse(),
    summary: `${names.join(" and ")} are not one ${level}`,
  };
}

/** One company, but two of its locations. It is one decision, so that one undo takes it back. */
export function proposeBranches(workspace: Workspace, a: string, b: string): Proposal {
  const apart = proposeReject(workspace, a, b, "location");
  const locations = [a, b].map((text) => findGroup(workspace, "location", text));
  const named = locations.flatMap(({ id }) => memberIds(workspace.connection, "location", id));
  const along = bindCompaniesOf(workspace, locations, named);
  return {
    ...apart,
    kind: "confirm",
    level: "company",
    together: "company",
    summary: apart.summary.replace(/are not one location$/, "are two locations of one company"),
    sides: [...apart.sides, along.records],
    obstacles: along.obstacles,
  };
}

export function proposeField(
  workspace: Workspace,
  target: string,
  field: Field,
  text: string,
  fallback: Level,
): Proposal {
  const level = parseId(target)?.level ?? fallback;
  const group = findGroup(workspace, level, target);
  const picked = field === "address" ? pickedAddress(workspace, level, group, text.trim()) : undefined;
  const { value, along } = picked ?? {
    value: cleanFieldValue(field, text, group.values.country ?? ""),
    along: undefined,
  };
  return {
    kind: "set",
    level,
    together: null,
    apart: null,
    field,
    value,
    along,
    sides: [fusedMemberIds(workspace.connection, level, group.id, FUSED_RECORDS_PER_SOURCE), []],
    summary: `${field} of ${label(level, group)} ${value ? `set to "${value.slice(0, 100)}"` : "cleared"}`,
  };
}

function twoRecords(workspace: Workspace, a: string, b: string, group: string): [Node, Node] {
  if (parseId(a) || parseId(b)) throw usage(`Both are in ${group}. Name the two records of the edge in question.`);
  const [x, y] = [findRecord(workspace, a), findRecord(workspace, b)];
  if (x.id === y.id) throw usage("Name two different records.");
  return [x, y];
}
