import { NONE } from "../../base/collections.ts";
import { TextTable } from "../../base/integers.ts";
import { type Lines, LinesBuilder } from "../../base/lines.ts";
import { plainSignature } from "../../cluster/parts.ts";
import type { Candidate, CandidateFinder } from "../../match/candidates/finder.ts";
import type { KeyList } from "../../match/candidates/key-lookup.ts";
import type { Subject } from "../../match/subject.ts";
import { verdictByScore } from "../../model/edge.ts";
import { writeEvidence } from "../../model/evidence-text.ts";
import type { Node } from "../../model/record.ts";
import type { StepContext } from "./context.ts";
import { type EdgeList, EdgeListBuilder } from "./edge-list.ts";
import { describeHub, type IgnoredValue } from "./summary.ts";

type Context = Pick<StepContext, "model" | "matcher" | "rescored" | "node">;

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

/** Edges that are not `kept` get no evidence. */
export function match(context: Context, keys: KeyList, kept = true): Matched {
  const { ids } = keys;
  const matching = new Matching(context, keys, kept);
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
    private readonly context: Context,
    private readonly keys: KeyList,
    private readonly kept: boolean,
  ) {
    this.finder = context.matcher.finderFor(keys, context.rescored);
    this.mayHaveHubs = context.matcher.mayHaveHubs(keys);
  }

  /** Scores the record at `position`, and returns the number of its signature. */
  add(position: number): number {
    const { context, keys } = this;
    const { matcher } = context;

    const node = context.node(keys.ids[position]) as Node;
    const candidates = this.finder.candidatesOf(node, position);
    const mayHaveHubs = this.mayHaveHubs[position];
    if (!mayHaveHubs && !candidates.length) return 0;
    const subject = matcher.subjectOf(node);
    if (!mayHaveHubs) subject.hubs = NONE;
    const hubs = matcher.hubsOf(subject);
    if (subject.ignored.length) this.countIgnored(subject);
    for (let at = 0; at < candidates.length; at++) this.score(subject, candidates[at]);
    return this.signatures.numberOf(plainSignature(hubs, node, context.model.uniqueSources));
  }

  private score(subject: Subject, { node, tie }: Candidate): void {
    const { matcher, model } = this.context;
    const edge = matcher.edgeBetween(subject, matcher.subjectOf(node), tie);
    if (!edge) return;
    this.edges.add(edge, verdictByScore(edge, model));
    if (this.kept) writeEvidence(edge.comparison.evidence(), this.evidence.out);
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
