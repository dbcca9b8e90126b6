import type { Workspace } from "../../engine/local/workspace.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type RecordRef } from "../../model/record.ts";
import { type ChangeKind, ENTITIES, type Entity, type FeedEntity, lastChangeId } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import { readFamily } from "../../store/family/families.ts";
import { changesAfter, changesOfCompany, deletedRecord, type StoredChange } from "../../store/feed.ts";
import { readGroup } from "../../store/groups.ts";
import { listRuns, type Run, runOfChange } from "../../store/runs.ts";
import { type FamilySummary, viewFamily } from "../family/views.ts";
import { findGroup } from "../query/find.ts";
import { type Page, type PageRequest, pageById, parsePageRequest } from "../query/page.ts";
import {
  type CompanySummary,
  type LocationSummary,
  type RecordView,
  viewCompany,
  viewLocation,
  viewRecord,
} from "../query/views.ts";
import { inWords, type ValueChange } from "./in-words.ts";

interface Event {
  readonly kind: ChangeKind;
  /** A company's or location's id, or a record's `source:key`. */
  readonly id: string;
  /** For "merged", the id that this one now redirects to. For "split", the group that took some of its records. */
  readonly otherId: string | null;
  /** For an updated company, location or family, what changed. */
  readonly fields: readonly string[];
}

/** `current` is the entity as it is now, which may be later than the change. It is null once the entity is gone. */
export type Change = Event &
  (
    | { readonly entity: "company"; readonly current: CompanySummary | null }
    | { readonly entity: "location"; readonly current: LocationSummary | null }
    | { readonly entity: "record"; readonly current: RecordView | null }
  );

export type FamilyChange = Event & { readonly entity: "family"; readonly current: FamilySummary | null };

export interface Feed<C = Change> {
  readonly items: readonly C[];
  /** Where to go on from, now or on another day. */
  readonly nextCursor: string;
  readonly hasMore: boolean;
}

export interface FeedRequest extends PageRequest {
  readonly entity?: Entity;
}

export interface HistoryEntry extends Event {
  readonly run: Omit<Run, "changes">;
  /** What went from what to what, and why. Both are kept for `history.days`. */
  readonly values: readonly ValueChange[];
  readonly reason: string | null;
}

export function readFeed(workspace: Workspace, request: FeedRequest): Feed {
  const entities = request.entity ? [request.entity] : ENTITIES;
  return feedOf(workspace.connection, request, entities, (change) => viewChange(workspace, change));
}

export function familyFeed({ connection }: Workspace, request: PageRequest): Feed<FamilyChange> {
  return feedOf(connection, request, ["family"], ({ kind, entityId, otherId, fields }) => {
    const family = readFamily(connection, entityId);
    const ids = { id: formatId("family", entityId), otherId: otherId === null ? null : formatId("family", otherId) };
    return { entity: "family", kind, ...ids, fields, current: family ? viewFamily(connection, family) : null };
  });
}

function feedOf<C>(
  connection: Connection,
  request: PageRequest,
  entities: readonly FeedEntity[],
  view: (change: StoredChange) => C,
): Feed<C> {
  const cursor = request.cursor === "now" ? String(lastChangeId(connection)) : request.cursor;
  const { position, limit } = parsePageRequest({ ...request, cursor });
  const changes = changesAfter(connection, position, limit + 1, entities);
  const hasMore = changes.length > limit;
  return {
    items: changes.slice(0, limit).map(view),
    nextCursor: String(hasMore ? changes[limit - 1].id : lastChangeId(connection)),
    hasMore,
  };
}

export function companyHistory(workspace: Workspace, id: string, request: PageRequest): Page<HistoryEntry> {
  const { connection } = workspace;
  const company = findGroup(workspace, "company", id).id;
  return pageById(
    request,
    (before, limit) => changesOfCompany(connection, company, before, limit),
    (change) => change.id,
    (change) => {
      const { changes: _, ...run } = runOfChange(connection, change.id);
      return { ...groupEvent("company", change), ...inWords(connection, change, run), run };
    },
  );
}

export function runs(connection: Connection, request: PageRequest): Page<Run> {
  return pageById(
    request,
    (before, limit) => listRuns(connection, before, limit),
    ({ id }) => id,
    (run) => run,
  );
}

function groupEvent(level: "company" | "location", { kind, entityId, otherId, fields }: StoredChange): Event {
  return { kind, id: formatId(level, entityId), otherId: otherId === null ? null : formatId(level, otherId), fields };
}

function viewChange(workspace: Workspace, change: StoredChange): Change {
  const { entityId, kind } = change;
  const entity = change.entity as Entity;
  if (entity === "record") {
    const node = workspace.node(entityId);
    const id = formatRef(node ?? (deletedRecord(workspace.connection, entityId) as RecordRef));
    return { entity, kind, id, otherId: null, fields: [], current: node ? viewRecord(workspace, node) : null };
  }
  const group = readGroup(workspace.connection, entity, entityId);
  const event = groupEvent(entity, change);
  return entity === "company"
    ? { entity, ...event, current: group ? viewCompany(group) : null }
    : { entity, ...event, current: group ? viewLocation(group) : null };
}
