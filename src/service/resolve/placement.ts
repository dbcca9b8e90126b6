import { type Ancestry, assignIds, type Succession } from "../../cluster/lasting-ids.ts";
import { fusionRank } from "../../fuse/sample.ts";
import { increment } from "../../model/collections.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import { groupIds, moveLocation } from "../../store/groups.ts";
import { type Membership, MemberWriter, membersOfPart } from "../../store/members.ts";
import { listSources } from "../../store/sources.ts";
import type { Workspace } from "../workspace.ts";
import { type CompanyDraft, type PartDraft, savePart, sizeOf } from "./drafts.ts";

/** A company or location with its id, ready to be fused. */
export interface PlacedGroup {
  readonly id: number;
  readonly company: number;
  readonly records: number;
  readonly locations: number;
  /** Undefined where some of its records were not read. */
  readonly nodes: readonly Node[] | undefined;
}

export interface PlacedLevel {
  readonly groups: readonly PlacedGroup[];
  readonly succession: Succession;
  /** The old ids of groups that gained, lost or changed a record. */
  readonly touched: Set<number>;
  /** The old ids of groups whose last record was deleted. */
  readonly emptied: readonly number[];
}

export interface Placement extends Readonly<Record<Level, PlacedLevel>> {
  /** Some records changed company without being read. */
  readonly movedUnread: boolean;
}

export interface PlacementInput {
  readonly drafts: readonly CompanyDraft[];
  /** Where each record of the drafts, and each deleted one, used to stand. */
  readonly before: ReadonlyMap<number, Membership>;
  readonly updated: ReadonlySet<number>;
  readonly deleted: readonly number[];
  /** Write every membership, even those that look unchanged. */
  readonly isRebuild: boolean;
}

/** Gives the drafts their ids and stores where each record now stands. */
export function place(workspace: Workspace, input: PlacementInput, feed: ChangeWriter): Placement {
  const { connection } = workspace;
  const { drafts, before, updated, deleted, isRebuild } = input;
  const nodesOfLocations = drafts.map((parts) =>
    parts.flatMap(({ clusters }) => clusters.flatMap(({ locations }) => locations)),
  );
  const ancestry = ancestryReader(workspace, before);
  const successions = {
    company: assignIds(
      drafts.map((parts, i) => withRests(ancestry("company", nodesOfLocations[i]), parts)),
      connection.nextId("companies"),
    ),
    location: assignIds(
      nodesOfLocations.flat().map((nodes) => ancestry("location", [nodes])),
      connection.nextId("locations"),
    ),
  };
  const groups: Record<Level, PlacedGroup[]> = { company: [], location: [] };
  const touched: Record<Level, Set<number>> = { company: new Set(), location: new Set() };
  const touch = ({ company, location }: Membership): void => {
    if (company < successions.company.firstNewId) touched.company.add(company);
    if (location < successions.location.firstNewId) touched.location.add(location);
  };
  for (const level of isRebuild ? LEVELS : []) for (const id of groupIds(connection, level)) touched[level].add(id);
  const writer = new MemberWriter(connection);
  const moves: [Node, Membership][] = [];
  let movedUnread = false;

  drafts.forEach((parts, index) => {
    const company = successions.company.ids[index];
    const isWhole = parts.every(({ restRecords }) => !restRecords);
    groups.company.push({
      id: company,
      company,
      ...sizeOf(parts),
      nodes: isWhole ? nodesOfLocations[index].flat() : undefined,
    });
    for (const draft of parts) {
      if (draft.stored && draft.restRecords && draft.stored.company !== company) {
        moveRest(workspace, draft, company, before, writer, feed);
        touched.company.add(company).add(draft.stored.company);
        movedUnread = true;
      }
      const part = savePart(workspace, draft, company);
      for (const nodes of draft.clusters.flatMap(({ locations }) => locations)) {
        const location = successions.location.ids[groups.location.length];
        const now = { company, location, part };
        groups.location.push({ id: location, company, records: nodes.length, locations: 1, nodes });
        for (const node of nodes) moves.push([node, now]);
      }
    }
  });

  const sourceIds = new Map(listSources(connection).map(({ name, id }) => [name, id]));
  for (const [node, now] of moves.sort((a, b) => a[0].id - b[0].id)) {
    const old = before.get(node.id);
    const isChanged = !old || updated.has(node.id) || old.company !== now.company || old.location !== now.location;
    if (isChanged) feed.add("record", old ? "updated" : "created", node.id);
    if (isChanged) for (const membership of old ? [old, now] : [now]) touch(membership);
    if (isChanged || isRebuild || old.part !== now.part)
      writer.put(node.id, sourceIds.get(node.source) as number, now, fusionRank(node));
  }
  for (const id of deleted) {
    touch(before.get(id) as Membership);
    writer.delete(id);
    feed.add("record", "deleted", id);
  }
  writer.flush();

  const placed = (level: Level): PlacedLevel => ({
    groups: groups[level],
    succession: successions[level],
    touched: touched[level],
    emptied: [...touched[level]].filter((id) => !successions[level].inherited.has(id)),
  });
  return { company: placed("company"), location: placed("location"), movedUnread };
}

function ancestryReader(
  workspace: Workspace,
  before: ReadonlyMap<number, Membership>,
): (level: Level, locations: readonly (readonly Node[])[]) => Map<number, number> | undefined {
  // Where a split leaves two equal halves, the half that was taken out gets the new id.
  const shareOf = (node: Node): number =>
    workspace.rolesOf(node).findLast(({ apart }) => apart)?.side === 0 ? 1 - 1e-9 : 1;
  return (level, locations) => {
    let shares: Map<number, number> | undefined;
    for (const nodes of locations) {
      for (const node of nodes) {
        const old = before.get(node.id);
        if (!old) continue;
        shares ??= new Map();
        increment(shares, old[level], shareOf(node));
      }
    }
    return shares;
  };
}

function withRests(ancestry: Map<number, number> | undefined, parts: CompanyDraft): Ancestry {
  let shares = ancestry;
  for (const { stored, restRecords } of parts) {
    if (!stored || !restRecords) continue;
    shares ??= new Map();
    increment(shares, stored.company, restRecords);
  }
  return shares;
}

/** Moves the untouched records of a part, and their locations, to another company. */
function moveRest(
  { connection }: Workspace,
  { stored }: PartDraft,
  company: number,
  touched: ReadonlyMap<number, Membership>,
  writer: MemberWriter,
  feed: ChangeWriter,
): void {
  const locations = new Set<number>();
  for (const { record, location } of stored ? membersOfPart(connection, stored.company, stored.id) : []) {
    if (touched.has(record)) continue;
    writer.move(record, company);
    feed.add("record", "updated", record);
    locations.add(location);
  }
  for (const location of locations) {
    moveLocation(connection, location, company);
    feed.add("location", "updated", location, null, "company");
  }
}
