// Runs a load's steps on records in memory, since a fit resolves each set several times and thousands of tiny files.

import { append, groupBy } from "../../src/base/collections.ts";
import { ListsBuilder } from "../../src/base/integers.ts";
import { componentsOf } from "../../src/cluster/components.ts";
import { Partition } from "../../src/cluster/partition.ts";
import { joinParts } from "../../src/cluster/parts.ts";
import { cluster } from "../../src/engine/steps/cluster.ts";
import { Clusters } from "../../src/engine/steps/clusters.ts";
import { EdgeListBuilder } from "../../src/engine/steps/edge-list.ts";
import { fusionSample } from "../../src/fuse/sample.ts";
import { firstOf } from "../../src/match/candidates/finder.ts";
import { type KeyList, type KeyLookup, keyAt, LOW_SPAN, type Partners } from "../../src/match/candidates/key-lookup.ts";
import { distinctOwners, gradeOf, type KeyCounts, pairLimit } from "../../src/match/candidates/keys.ts";
import { KeyListBuilder } from "../../src/match/candidates/record-keys.ts";
import { blockKeysOf } from "../../src/match/family/blocks.ts";
import { companyProfileOf, packCompanyProfile } from "../../src/match/family/company-profile.ts";
import { type Habits, habitOf, NameSample } from "../../src/match/habits.ts";
import { Matcher } from "../../src/match/matcher.ts";
import type { Model } from "../../src/match/model/model.ts";
import { type BareEdge, isStrong, verdictByScore } from "../../src/model/edge.ts";
import type { Level } from "../../src/model/group.ts";
import type { Node } from "../../src/model/record.ts";

/** The keys of some records in a plain map. */
export class KeyMap implements KeyLookup {
  private readonly entries = new Map<number, { holders: number[]; owners: number[]; grade: number }>();

  constructor(keys: KeyList, nodeOf: (id: number) => Node) {
    const twins = groupBy(Array.from(keys.ids, nodeOf), ({ fingerprint }) => fingerprint);
    const leads = new Set(Array.from(twins.values(), (alike) => firstOf(alike).id));
    keys.ids.forEach((id, position) => {
      const start = keys.starts[position];
      for (let at = start; at < (leads.has(id) ? keys.starts[position + 1] : start + 1); at++) {
        const entry = this.entries.get(keyAt(keys, at));
        entry?.holders.push(id);
        entry?.owners.push(keys.owners[at]);
        if (!entry) this.entries.set(keyAt(keys, at), { holders: [id], owners: [keys.owners[at]], grade: 0 });
      }
    });
    for (const [key, entry] of this.entries) {
      const { holders, owners } = entry;
      if (holders.length > 1)
        entry.grade = gradeOf(key, { holders: holders.length, owners: distinctOwners(owners).length });
    }
  }

  gradeOf(key: number): number {
    return this.entries.get(key)?.grade ?? 0;
  }

  gradeOn(high: number, low: number): number {
    return this.gradeOf(high * LOW_SPAN + (low >>> 0));
  }

  countsWith(): KeyCounts {
    throw new Error("Every record is in this index.");
  }

  holders(key: number): number[] {
    return this.entries.get(key)?.holders ?? [];
  }

  firstHolders(key: number): number[] {
    return this.holders(key);
  }

  partnersOf(keys: KeyList): Partners {
    const lists = new ListsBuilder();
    const isCrowded = new Uint8Array(keys.lows.length);
    for (let at = 0; at < isCrowded.length; at++) {
      const holders = this.holders(keyAt(keys, at));
      if (holders.length > Math.max(pairLimit(keys.lows[at]), 1)) isCrowded[at] = 1;
      else for (const id of holders) lists.items.push(id);
      lists.end();
    }
    return { starts: lists.starts.view(), holders: lists.items.view(), isCrowded };
  }
}

export function habitsOf(nodes: readonly Node[]): Habits {
  return new Map(
    Array.from(
      groupBy(nodes, ({ source }) => source),
      ([source, own]) => {
        const sample = new NameSample();
        for (const node of own) sample.add(node);
        return [source, habitOf(sample.names)];
      },
    ),
  );
}

/** Records whose ids are their positions plus one, with their keys and candidates. */
export class Indexed {
  readonly candidates: { readonly a: Node; readonly b: Node; readonly tie: string }[] = [];
  private readonly index: KeyMap;
  private readonly node = (id: number): Node => this.nodes[id - 1];

  constructor(
    readonly nodes: readonly Node[],
    model: Model,
    readonly habits = habitsOf(nodes),
  ) {
    const builder = new KeyListBuilder(model, nodes.length);
    for (const { id, fingerprint, profile } of nodes) builder.add(id, fingerprint, profile);
    const keys = builder.build();
    this.index = new KeyMap(keys, this.node);
    const finder = this.matcherOf(model).finderFor(keys, { has: () => true });
    nodes.forEach((a, position) => {
      for (const { node: b, tie } of finder.candidatesOf(a, position)) this.candidates.push({ a, b, tie });
    });
  }

  matcherOf(model: Model): Matcher {
    return new Matcher(model, this.index, { node: this.node, outline: this.node }, this.habits);
  }

  /** Gives each record's company and location, by its id. */
  resolve(model: Model): Record<Level, Int32Array> {
    const matcher = this.matcherOf(model);
    const edges = this.candidates.flatMap(({ a, b, tie }) => {
      const edge = matcher.edgeBetween(matcher.subjectOf(a), matcher.subjectOf(b), tie);
      return edge && isStrong(edge, model) ? edge : [];
    });
    const clusters = this.cluster(matcher, edges);
    const groups = { company: new Int32Array(this.nodes.length + 1), location: new Int32Array(this.nodes.length + 1) };
    const companies = new Partition(clusters.count);
    const parts = [...groupBy(Array(clusters.count).keys(), (at) => clusters.signatureOf(at))];
    const chains = joinParts(
      parts.flatMap(([signature, own]) => (signature ? { signature, own } : [])),
      () => false,
    );
    for (const chain of chains) for (const { own } of chain) for (const at of own) companies.join(chain[0].own[0], at);
    for (let at = 0; at < clusters.count; at++)
      clusters.visitRecords(at, (id) => groups.company.fill(companies.find(at), id, id + 1));
    for (let at = 0; at < clusters.locationCount; at++)
      clusters.visitLocations(at, at + 1, (id) => groups.location.fill(at, id, id + 1));
    return groups;
  }

  /** The lines of each block, as `relate` takes them. */
  blocksOf({ commonWords }: Model, companyOf: (id: number) => number): Map<number, string[]> {
    const blocks = new Map<number, string[]>();
    for (const [company, nodes] of groupBy(this.nodes, ({ id }) => companyOf(id))) {
      const companyProfile = companyProfileOf(fusionSample(nodes), commonWords);
      for (const key of blockKeysOf(companyProfile))
        append(blocks, key, `${packCompanyProfile(companyProfile)} ${company}`);
    }
    return blocks;
  }

  private cluster(matcher: Matcher, edges: readonly BareEdge[]): Clusters {
    const edgesOf = groupBy(edges, ({ a }) => a);
    const [records, list, edgeStarts] = [new ListsBuilder(), new EdgeListBuilder(), [0]];
    let count = 0;
    for (const ids of componentsOf(this.nodes.length + 1, edges).filter(([id]) => id)) {
      for (const id of ids) {
        records.items.push(id);
        for (const edge of edgesOf.get(id) ?? []) list.add(edge, verdictByScore(edge, matcher.model));
        count += edgesOf.get(id)?.length ?? 0;
      }
      records.end();
      edgeStarts.push(count);
    }
    const clusters = new Clusters();
    const known = { numbers: new Int32Array(this.nodes.length).fill(-1), texts: [""] };
    const input = { thresholds: matcher.model, records: records.build(), edges: list.build(), known };
    clusters.add(
      cluster(
        { matcher, nodes: (ids) => ids.map(this.node), rolesOf: () => [] },
        { ...input, edgeStarts: Int32Array.from(edgeStarts) },
      ),
    );
    return clusters;
  }
}
