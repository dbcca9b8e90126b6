import { buildPolicy, type Policy } from "../fuse/policy.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../fuse/sample.ts";
import { KeyIndex } from "../match/key-index.ts";
import { Matcher } from "../match/matcher.ts";
import { buildModel, type Model } from "../match/model.ts";
import type { Subject } from "../match/subject.ts";
import { memoize } from "../model/collections.ts";
import { type Config, parseConfig, type SourceConfig } from "../model/config.ts";
import type { Role } from "../model/decision.ts";
import type { Level } from "../model/group.ts";
import type { Layout, Node } from "../model/record.ts";
import { normalizeRecord } from "../normalize/record.ts";
import { buildLayout } from "../read/mapping.ts";
import type { Connection } from "../store/connection.ts";
import { readKeyPage } from "../store/key-pages.ts";
import { fusedMemberIds } from "../store/members.ts";
import { type RecordStamp, readRecord, type StoredRecord } from "../store/records.ts";
import { hasDecisions, rolesOfRecord } from "../store/roles.ts";
import { readSetting } from "../store/settings.ts";
import { readLayout, type StoredLayout } from "../store/sources.ts";

export interface SourceLayout extends Layout {
  readonly id: number;
  readonly source: string;
  readonly sourceId: number;
}

const NO_ROLES: readonly Role[] = [];
const configOf = memoize((text) => parseConfig(JSON.parse(text), "the stored configuration"), 8);
const modelOf = memoize((text) => buildModel(JSON.parse(text)), 8);

export function storedConfig(connection: Connection): Config {
  return configOf(readSetting(connection, "config") ?? "{}");
}

export function sourceConfigOf({ sources }: Config, source: string): SourceConfig {
  return Object.hasOwn(sources, source) ? sources[source] : {};
}

/** The database as the pure core sees it, read on demand. It is valid for one transaction. */
export class Workspace {
  readonly model: Model;
  readonly policies: Readonly<Record<Level, Policy>>;
  private readonly layouts = new Map<number, SourceLayout>();
  private readonly nodes = new Map<number, Node | undefined>();
  private readonly roles = new Map<number, readonly Role[]>();
  private decided: boolean | undefined;
  private lazyIndex: KeyIndex | undefined;
  private lazyMatcher: Matcher | undefined;

  constructor(
    readonly connection: Connection,
    readonly config: Config = storedConfig(connection),
  ) {
    this.model = modelOf(JSON.stringify(config.match));
    this.policies = { company: buildPolicy(config.fuse, "company"), location: buildPolicy(config.fuse, "location") };
  }

  get index(): KeyIndex {
    this.lazyIndex ??= new KeyIndex((page) => readKeyPage(this.connection, page));
    return this.lazyIndex;
  }

  get matcher(): Matcher {
    this.lazyMatcher ??= new Matcher(this.model, this.index, (id) => this.node(id));
    return this.lazyMatcher;
  }

  get hasDecisions(): boolean {
    this.decided ??= hasDecisions(this.connection);
    return this.decided;
  }

  layout(id: number): SourceLayout {
    return this.layouts.get(id) ?? this.addLayout(readLayout(this.connection, id));
  }

  addLayout({ id, source, sourceId, columns, mapping }: StoredLayout): SourceLayout {
    const layout = { ...buildLayout(columns, mapping, sourceConfigOf(this.config, source)), id, source, sourceId };
    this.layouts.set(id, layout);
    return layout;
  }

  /** The current record with this id, if there is one. */
  node(id: number): Node | undefined {
    const known = this.nodes.get(id);
    if (known || this.nodes.has(id)) return known;
    const record = readRecord(this.connection, id);
    const node = record && this.nodeOf(record);
    this.nodes.set(id, node);
    return node;
  }

  /** A record that exists, with what the counts say of it. */
  subject(id: number): Subject {
    return this.matcher.subject(id) as Subject;
  }

  nodeOf(record: StoredRecord): Node {
    return this.buildNode(record, this.layout(record.layoutId), JSON.parse(record.cells));
  }

  buildNode(
    { id, key, contentHash }: Omit<RecordStamp, "contentKey">,
    layout: SourceLayout,
    cells: readonly string[],
  ): Node {
    const { values, profile } = normalizeRecord(cells, layout, this.config.match.keys);
    return { id, source: layout.source, key, contentHash, values, profile };
  }

  /** Tells the workspace of a record that was written, or deleted. */
  remember(id: number, node: Node | undefined): void {
    this.nodes.set(id, node);
  }

  rolesOf(node: Node): readonly Role[] {
    if (!this.hasDecisions) return NO_ROLES;
    let roles = this.roles.get(node.id);
    if (!roles) {
      roles = rolesOfRecord(this.connection, node);
      this.roles.set(node.id, roles);
    }
    return roles;
  }

  /** The records that a stored group's values are fused from. */
  fusedNodes(level: Level, id: number): Node[] {
    return fusedMemberIds(this.connection, level, id, FUSED_RECORDS_PER_SOURCE).flatMap(
      (record) => this.node(record) ?? [],
    );
  }
}

const ITEMS_PER_WORKSPACE = 5000;

/** Pairs each item with a workspace. One keeps every record that it reads, so a long pass takes a new one now and then. */
export function* withFreshWorkspaces<T>(connection: Connection, items: Iterable<T>): Generator<[T, Workspace]> {
  let workspace = new Workspace(connection);
  let count = 0;
  for (const item of items) {
    if (++count % ITEMS_PER_WORKSPACE === 0) workspace = new Workspace(connection);
    yield [item, workspace];
  }
}
