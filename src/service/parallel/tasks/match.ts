import { plainSignature } from "../../../cluster/parts.ts";
import type { Candidate, CandidateFinder } from "../../../match/candidates.ts";
import type { KeyList } from "../../../match/key-index.ts";
import type { Subject } from "../../../match/subject.ts";
import { NONE } from "../../../model/collections.ts";
import { verdictByScore } from "../../../model/edge.ts";
import { TextTable } from "../../../model/integers.ts";
import { type Lines, LinesBuilder } from "../../../model/lines.ts";
import type { Node } from "../../../model/record.ts";
import { writeEvidence } from "../../../store/edges.ts";
import { describeHub, type IgnoredValue } from "../../load/summary.ts";
import type { Workspace } from "../../workspace.ts";
import { type EdgeList, EdgeListBuilder } from "../edge-list.ts";
import { type KeptKeys, readKeys } from "../spill.ts";

/** Each item's signature, as its number among `texts`. 0 is none. */
export interface Signatures {
  readonly numbers: Int32Array;
  readonly texts: readonly string[];
}

export interface Matched {
  readonly ids: Int32Array;
  readonly edges: EdgeList;
  /** A line for each edge. */
  readonly evidence: Lines;
  /** The signature that each record has as a cluster by itself. */
  readonly signatures: Signatures;
  readonly ignored: readonly IgnoredValue[];
}

export function match(workspace: Workspace, kept: KeptKeys): Matched {
  const keys = readKeys(kept);
  const { ids } = keys;
  const matching = new Matching(workspace, keys);
  const numbers = ids.map((_, position) => matching.add(position));
  return {
    ids: ids.slice(),
    edges: matching.edges.build(),
    evidence: matching.evidence.build(),
    signatures: { numbers, texts: matching.signatures.texts },
    ignored: [...matching.ignored.values()],
  };
}

class Matching {
  readonly edges = new EdgeListBuilder();
  readonly evidence = new LinesBuilder(1 << 16);
  readonly signatures = new TextTable();
  readonly ignored = new Map<string, { rule: string; value: string; records: number }>();

  private readonly finder: CandidateFinder;
  private readonly mayHaveHubs: Uint8Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly keys: KeyList,
  ) {
    this.finder = workspace.matcher.finderFor(keys, workspace.rescored);
    this.mayHaveHubs = workspace.matcher.mayHaveHubs(keys);
  }

  /** Scores the record at `position`, and returns the number of its signature. */
  add(position: number): number {
    const { workspace, keys } = this;
    const { matcher } = workspace;

    const node = workspace.node(keys.ids[position]) as Node;
    const found = this.finder.candidatesOf(node, position);
    const candidates = found.length ? found.filter((candidate) => !matcher.isHopeless(node, candidate)) : found;
    const mayHaveHubs = this.mayHaveHubs[position];
    if (!mayHaveHubs && !candidates.length) return 0;
    const subject = matcher.subjectOf(node);
    if (!mayHaveHubs) subject.hubs = NONE;
    const hubs = matcher.hubsOf(subject);
    if (subject.ignored.length) this.countIgnored(subject);
    for (let at = 0; at < candidates.length; at++) this.score(subject, candidates[at]);
    return this.signatures.numberOf(plainSignature(hubs));
  }

  private score(subject: Subject, { node, tie }: Candidate): void {
    const { matcher, model } = this.workspace;
    const edge = matcher.edgeBetween(subject, matcher.subjectOf(node), tie);
    if (!edge) return;
    this.edges.add(edge, verdictByScore(edge, model));
    writeEvidence(edge.evidence, this.evidence.out);
    this.evidence.end();
  }

  private countIgnored({ ignored, node }: Subject): void {
    for (const hub of ignored) {
      const entry = this.ignored.get(hub) ?? { ...describeHub(hub, node.values), records: 0 };
      entry.records++;
      this.ignored.set(hub, entry);
    }
  }
}
