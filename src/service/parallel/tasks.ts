// The resolver's heavy steps. Each takes and gives plain data, so it runs in any thread with the same result.
import { type ClusterContext, clusterNeighbourhood } from "../../cluster/neighbourhood.ts";
import { formatSignature, type HubSource, hubsOfCluster } from "../../cluster/parts.ts";
import { fuse } from "../../fuse/fuse.ts";
import { fusionSample } from "../../fuse/sample.ts";
import { brandKey } from "../../match/business.ts";
import { isDecisiveHub } from "../../match/hubs.ts";
import type { KeyList } from "../../match/key-index.ts";
import { KeyListBuilder } from "../../match/record-keys.ts";
import { type BareEdge, type Thresholds, verdictByScore } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import { IntList, type Lists, ListsBuilder, listAt, TextTable } from "../../model/integers.ts";
import { unpackValues } from "../../model/packing.ts";
import type { Layout, Node } from "../../model/record.ts";
import { normalizeRecord } from "../../normalize/record.ts";
import { formatEvidence } from "../../store/edges.ts";
import { describeHub, type IgnoredValue, type Unusable, UnusableCells } from "../load/summary.ts";
import { searchTextOf } from "../search-text.ts";
import type { Workspace } from "../workspace.ts";
import { type EdgeList, EdgeListBuilder, edgeAt, type JudgedEdge } from "./edge-list.ts";
import { type NodeBatch, NodeBatchBuilder } from "./node-batch.ts";

export interface RawRows {
  readonly layout: Layout & { readonly source: string };
  readonly ids: readonly number[];
  readonly keys: readonly string[];
  readonly contentHashes: readonly number[];
  /** A JSON array of the rows' cells. */
  readonly cells: string;
  readonly sketches?: readonly string[];
}

export interface Normalised {
  readonly nodes: NodeBatch;
  readonly keys: KeyList;
  readonly unusable: Unusable;
}

function normalise(
  { config, model }: Workspace,
  { layout, ids, keys, contentHashes, cells, sketches }: RawRows,
): Normalised {
  const nodes = new NodeBatchBuilder(layout.source, ids.length);
  const keyList = new KeyListBuilder(model);
  const unusable = new UnusableCells(layout);
  (JSON.parse(cells) as string[][]).forEach((row, index) => {
    const record = normalizeRecord(row, layout, config.match.keys, sketches?.[index]);
    nodes.add(ids[index], keys[index], contentHashes[index], record);
    keyList.add(ids[index], record.profile);
    unusable.check(record.values, row);
  });
  return { nodes: nodes.build(), keys: keyList.build(), unusable: unusable.counts };
}

/** Each item's signature, as its number among `texts`. 0 is none. */
export interface Signatures {
  readonly numbers: Int32Array;
  readonly texts: readonly string[];
}

export interface Matched {
  readonly ids: Int32Array;
  readonly edges: EdgeList;
  /** A line for each edge. */
  readonly evidence: string;
  /** The signature that each record has as a cluster by itself. */
  readonly signatures: Signatures;
  readonly ignored: readonly IgnoredValue[];
}

function match(workspace: Workspace, keys: KeyList): Matched {
  const { matcher, model } = workspace;
  const edges = new EdgeListBuilder();
  const evidence: string[] = [];
  const table = new TextTable();
  const numbers = new Int32Array(keys.ids.length);
  const ignored = new Map<string, { rule: string; value: string; records: number }>();
  keys.ids.forEach((id, position) => {
    const subject = workspace.subject(id);
    numbers[position] = table.numberOf(workspace.signatureOf(id));
    for (const hub of subject.ignored) {
      const entry = ignored.get(hub) ?? { ...describeHub(hub, subject.node.values), records: 0 };
      ignored.set(hub, { ...entry, records: entry.records + 1 });
    }
    matcher.visitCandidates(keys, position, workspace.rescored, (a, b, tie) => {
      const edge = matcher.edgeBetween(a, b, tie);
      if (!edge) return;
      edges.add(edge, verdictByScore(edge, model));
      evidence.push(formatEvidence(edge.evidence));
    });
  });
  const signatures = { numbers, texts: table.texts };
  return {
    ids: keys.ids.slice(),
    edges: edges.build(),
    evidence: evidence.join("\n"),
    signatures,
    ignored: [...ignored.values()],
  };
}

export interface Neighbourhoods {
  readonly thresholds: Thresholds;
  readonly records: Lists;
  /** The strong edges of all of them, in order, and where each neighbourhood's start. */
  readonly edges: EdgeList;
  readonly edgeStarts: Int32Array;
  /** For a neighbourhood of one record with no decision, its signature if that is known, and otherwise -1. */
  readonly known: Signatures;
}

export interface Clustered {
  /** The records of each location. */
  readonly locations: Lists;
  /** How many of those locations each cluster has. */
  readonly sizes: Int32Array;
  readonly signatures: Signatures;
  /** The edges whose verdict has changed. */
  readonly revised: EdgeList;
}

function cluster(workspace: Workspace, { thresholds, records, edges, edgeStarts, known }: Neighbourhoods): Clustered {
  const { matcher } = workspace;
  const context: ClusterContext = {
    thresholds,
    judge: (a, b) => matcher.compare(workspace.subject(a.id), workspace.subject(b.id)),
    rolesOf: (node) => workspace.rolesOf(node),
  };
  const hubSource = hubSourceOf(workspace);
  const [locations, sizes, numbers, table, revised] = [
    new ListsBuilder(),
    new IntList(),
    new IntList(),
    new TextTable(),
    new EdgeListBuilder(),
  ];
  const onVerdict = (edge: BareEdge, verdict: JudgedEdge["verdict"]): void => {
    const old = (edge as JudgedEdge).verdict;
    if (old.company !== verdict.company || old.location !== verdict.location) revised.add(edge, verdict);
  };
  known.numbers.forEach((signature, index) => {
    if (signature >= 0) {
      locations.items.push(records.items[records.starts[index]]);
      locations.end();
      sizes.push(1);
      numbers.push(table.numberOf(known.texts[signature]));
      return;
    }
    const nodes = Array.from(listAt(records, index), (id) => workspace.subject(id).node);
    const own = Array.from({ length: edgeStarts[index + 1] - edgeStarts[index] }, (_, i) =>
      edgeAt(edges, edgeStarts[index] + i),
    );
    for (const found of clusterNeighbourhood({ nodes, edges: own }, context, onVerdict)) {
      for (const location of found.locations) {
        for (const { id } of location) locations.items.push(id);
        locations.end();
      }
      const hubs = hubsOfCluster(found.locations.flat(), hubSource);
      sizes.push(found.locations.length);
      numbers.push(hubs.length ? table.numberOf(formatSignature({ hubs, exits: found.exits })) : 0);
    }
  });
  return {
    locations: locations.build(),
    sizes: sizes.toArray(),
    signatures: { numbers: numbers.toArray(), texts: table.texts },
    revised: revised.build(),
  };
}

function hubSourceOf(workspace: Workspace): HubSource {
  const hubsOf = (node: Node): readonly string[] => workspace.matcher.hubsOf(workspace.subject(node.id));
  return {
    hubsOf,
    firmHubsOf: (node) =>
      workspace.rolesOf(node).some(({ together }) => together) ? hubsOf(node) : hubsOf(node).filter(isDecisiveHub),
    brandOf: ({ profile }) => brandKey(profile),
  };
}

/** Gives a line for each group: its fields, and for a company its two texts for searching, with tabs between. */
function fuseGroups(workspace: Workspace, { level, groups }: { level: Level; groups: Lists }): string {
  const lines: string[] = [];
  for (let index = 0; index < groups.starts.length - 1; index++) {
    const nodes: Node[] = [];
    for (let at = groups.starts[index]; at < groups.starts[index + 1]; at++)
      nodes.push(workspace.node(groups.items[at]) as Node);
    const fields = fuse(fusionSample(nodes), workspace.policies[level]);
    const text = level === "company" ? searchTextOf(unpackValues(fields)) : undefined;
    lines.push(text ? `${fields}\t${text.name}\t${text.aliases}` : fields);
  }
  return lines.join("\n");
}

export const TASKS = { normalise, match, cluster, fuse: fuseGroups };

export type TaskName = keyof typeof TASKS;
export type TaskInput<N extends TaskName> = Parameters<(typeof TASKS)[N]>[1];
export type TaskOutput<N extends TaskName> = ReturnType<(typeof TASKS)[N]>;

export function runTaskHere<N extends TaskName>(workspace: Workspace, name: N, input: TaskInput<N>): TaskOutput<N> {
  return TASKS[name](workspace, input as never) as TaskOutput<N>;
}

/** The unshared buffers inside a task's input or output, which can be moved instead of copied. */
export function movableBuffers(value: unknown, depth = 0): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  if (depth > 2 || typeof value !== "object" || value === null || Array.isArray(value)) return [];
  return Object.values(value).flatMap((inner) => movableBuffers(inner, depth + 1));
}
