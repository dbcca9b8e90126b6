import { readSync } from "node:fs";
import { RecentCache } from "../../base/collections.ts";
import { IdTable } from "../../base/integers.ts";
import { buildPolicy, type Policy } from "../../fuse/policy.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../../fuse/sample.ts";
import { type Habits, type Tidiness, withSettings } from "../../match/habits.ts";
import { Matcher } from "../../match/matcher.ts";
import { buildModel, type Model } from "../../match/model/model.ts";
import type { Subject } from "../../match/subject.ts";
import type { Config } from "../../model/config.ts";
import { sourceConfigOf } from "../../model/config.ts";
import type { Role, ValueDecisions } from "../../model/decision.ts";
import { isBoundAt, lastBoundSide } from "../../model/decision.ts";
import type { Level } from "../../model/group.ts";
import { parseCells } from "../../model/packing.ts";
import type { Layout, Node, Outline } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";
import { mainNameOf, normalizeRecord } from "../../normalize/record.ts";
import { NO_VALUE_RULES, ValueRules } from "../../normalize/value-rules.ts";
import { buildLayout } from "../../read/mapping.ts";
import type { Connection } from "../../store/connection.ts";
import { valueDecisions } from "../../store/decisions.ts";
import { readSketch } from "../../store/embeddings.ts";
import { listSampledSources } from "../../store/habits.ts";
import { KeyIndex } from "../../store/key-index/key-index.ts";
import { StoredPages, type WholeIndex } from "../../store/key-index/stored-pages.ts";
import type { ChangedPages } from "../../store/key-index/update.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { StoredOutlines } from "../../store/outlines.ts";
import { readRecord, readRecords, refOfRecord, type StoredRecord } from "../../store/records.ts";
import { hasDecisions, RoleReader, recordsOfDecision } from "../../store/roles.ts";
import { readLayout, type StoredLayout } from "../../store/sources.ts";
import type { StepContext } from "../steps/context.ts";
import { type NodeBatch, PackedNodes } from "../steps/node-batch.ts";
import { PlainNode } from "../steps/plain-node.ts";

export interface SourceLayout extends Layout {
  readonly id: number;
  readonly source: string;
  readonly sourceId: number;
}

const NO_ROLES: readonly Role[] = [];
const DERIVED = new WeakMap<Config, Pick<Workspace, "model" | "policies">>();

let latest = { text: "", rules: NO_VALUE_RULES };

/** Each query has a workspace of its own, and a long list of aliases is slow to parse. */
function valueRulesOf(text: string): ValueRules {
  if (latest.text !== text) latest = { text, rules: new ValueRules(JSON.parse(text)) };
  return latest.rules;
}

/** Something that a run has changed, which its other threads cannot see in the database. */
export type Shared =
  | { readonly kind: "nodes"; readonly nodes: NodeBatch }
  | { readonly kind: "deleted" | "rescored"; readonly ids: Int32Array }
  | { readonly kind: "pages"; readonly pages: readonly ChangedPages[] }
  | { readonly kind: "values"; readonly decisions: ValueDecisions }
  | { readonly kind: "habits"; readonly found: readonly (readonly [string, Tidiness])[] }
  | { readonly kind: "whole index"; readonly index: WholeIndex }
  | { readonly kind: "fresh index" };

const CACHED_RECORDS = 200_000;
/** The stored records that a small load compares its own with. Each thread keeps its own. */
export const CACHED_IN_A_RUN = 20_000;

/** The database as the steps see it, read on demand. It is valid for one transaction. */
export class Workspace implements StepContext {
  readonly model: Model;
  readonly policies: Readonly<Record<Level, Policy>>;
  /** The records whose edges the run is finding again. */
  readonly rescored = new IdTable();
  readonly keyPages: StoredPages;
  private readonly layouts = new Map<number, SourceLayout>();
  private readonly packed = new PackedNodes(readSync);
  private readonly deleted = new IdTable();
  private stored: RecentCache<number, Node>;
  private readonly roles: RecentCache<number, readonly Role[]>;
  readonly roleReader: RoleReader;
  private readonly outlines: StoredOutlines;
  private lazyValueRules: ValueRules | undefined = undefined;
  private lazyHabits: Habits | undefined = undefined;
  private decided: boolean | undefined = undefined;
  private lazyIndex: KeyIndex | undefined = undefined;
  private lazyMatcher: Matcher | undefined = undefined;

  constructor(
    readonly connection: Connection,
    readonly config: Config,
    private readonly cacheSize = CACHED_RECORDS,
    /** To try what another model would make of the same records. */
    model?: Model,
  ) {
    const derived = DERIVED.get(config) ?? {
      model: buildModel(config),
      policies: { company: buildPolicy(config.fuse, "company"), location: buildPolicy(config.fuse, "location") },
    };
    DERIVED.set(config, derived);
    this.model = model ?? derived.model;
    this.policies = derived.policies;
    this.keyPages = new StoredPages(connection);
    this.roleReader = new RoleReader(connection);
    this.outlines = new StoredOutlines(connection);
    this.stored = new RecentCache(cacheSize);
    this.roles = new RecentCache(CACHED_RECORDS);
  }

  get index(): KeyIndex {
    this.lazyIndex ??= new KeyIndex(this.keyPages);
    return this.lazyIndex;
  }

  get matcher(): Matcher {
    this.lazyMatcher ??= new Matcher(this.model, this.index, this, this.habits);
    return this.lazyMatcher;
  }

  adopt(shared: Shared): void {
    if (shared.kind === "nodes") this.packed.add(shared.nodes);
    else if (shared.kind === "pages") this.index.adopt(shared.pages);
    else if (shared.kind === "values")
      [this.lazyValueRules, this.stored] = [new ValueRules(shared.decisions), new RecentCache(this.cacheSize)];
    else if (shared.kind === "habits") this.lazyHabits = withSettings(shared.found, this.config);
    else if (shared.kind === "whole index") this.index.adoptWhole(shared.index);
    else if (shared.kind === "fresh index") this.lazyIndex = new KeyIndex();
    else this[shared.kind].addAll(shared.ids);
    this.lazyMatcher = undefined;
  }

  /** It is read from the database from now on. */
  forgetIndex(): void {
    this.lazyIndex = this.lazyMatcher = undefined;
  }

  get valueRules(): ValueRules {
    this.lazyValueRules ??= valueRulesOf(JSON.stringify(valueDecisions(this.connection)));
    return this.lazyValueRules;
  }

  get habits(): Habits {
    this.lazyHabits ??= withSettings(
      listSampledSources(this.connection).map(({ name, spelling, wording }) => [name, { spelling, wording }]),
      this.config,
    );
    return this.lazyHabits;
  }

  get hasDecisions(): boolean {
    this.decided ??= hasDecisions(this.connection);
    return this.decided;
  }

  layout(id: number): SourceLayout {
    return this.layouts.get(id) ?? this.addLayout(readLayout(this.connection, id));
  }

  addLayout(stored: StoredLayout): SourceLayout {
    const { id, source, sourceId } = stored;
    const layout = { ...buildLayout(stored, sourceConfigOf(this.config, source)), id, source, sourceId };
    this.layouts.set(id, layout);
    return layout;
  }

  /** The current record with this id, if there is one. */
  node(id: number): Node | undefined {
    return this.deleted.has(id) ? undefined : (this.packed.get(id) ?? this.stored.get(id) ?? this.readNode(id));
  }

  outline(id: number): Outline | undefined {
    return this.deleted.has(id) ? undefined : (this.packed.get(id) ?? this.outlines.get(id) ?? this.node(id));
  }

  /** Records that exist, in the same order. Those that must be read are read together, in half the time. */
  nodes(ids: readonly number[]): Node[] {
    const known = ids.map((id) => this.packed.get(id) ?? this.stored.get(id));
    if (!known.includes(undefined)) return known as Node[];
    const records = readRecords(
      this.connection,
      ids.filter((_, at) => !known[at]),
    );
    let next = 0;
    return known.map((node) => node ?? this.toNode(records[next++]));
  }

  /** For a record that the caller has read. */
  nodeOf(record: StoredRecord): Node {
    return this.stored.get(record.id) ?? this.toNode(record);
  }

  private readNode(id: number): Node | undefined {
    const record = readRecord(this.connection, id);
    return record && this.toNode(record);
  }

  private toNode(record: StoredRecord): Node {
    const { id } = record;
    const layout = this.layout(record.layoutId);
    const node = new PlainNode(
      { id, source: layout.source, key: record.key },
      record.contentHash,
      this.normalize(parseCells(record.cells), layout),
    );
    this.stored.set(id, node);
    return node;
  }

  /** It fetches nothing: a name has a sketch only if a load has embedded it. */
  normalize(cells: readonly string[], layout: Layout): NormalRecord {
    const { keys, semantic } = this.config.match;
    const sketch = semantic && readSketch(this.connection, semantic.model, mainNameOf(cells, layout));
    return normalizeRecord(cells, layout, keys, sketch, this.valueRules);
  }

  exists(id: number): boolean {
    return !this.deleted.has(id);
  }

  /** A record that exists, with what the counts say of it. */
  subject(id: number): Subject {
    return this.matcher.subject(id) as Subject;
  }

  rolesOf(node: Node): readonly Role[] {
    return this.hasDecisions ? this.cachedRoles(node.id, () => this.roleReader.rolesOf(node)) : NO_ROLES;
  }

  /** The records that decisions hold in one company with this one. Decisions in `seen` are skipped, and added to it. */
  boundRecords(node: Node, seen: Set<number>): number[] {
    return this.rolesOf(node).flatMap((role) => {
      if (!isBoundAt(role, "company") || seen.has(role.decision)) return [];
      seen.add(role.decision);
      return recordsOfDecision(this.connection, role.decision, lastBoundSide(role));
    });
  }

  rolesOfId(id: number): readonly Role[] {
    return this.hasDecisions
      ? this.cachedRoles(id, () => this.roleReader.rolesOf(this.packed.get(id) ?? refOfRecord(this.connection, id)))
      : NO_ROLES;
  }

  private cachedRoles(id: number, read: () => readonly Role[]): readonly Role[] {
    const roles = this.roles.get(id) ?? read();
    this.roles.set(id, roles);
    return roles;
  }

  /** The records that a stored group's values are fused from. */
  fusedNodes(level: Level, id: number): Node[] {
    return this.nodes(fusedMemberIds(this.connection, level, id, FUSED_RECORDS_PER_SOURCE));
  }
}
