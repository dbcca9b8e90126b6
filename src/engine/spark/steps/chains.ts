// Clusters that hubs join. Their records stay where they are: only tallies, and samples to fuse, travel.
import { append, groupBy } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { joinParts, parseSignature } from "../../../cluster/parts.ts";
import { fusionSample } from "../../../fuse/sample.ts";
import { JOINS } from "../channels.ts";
import type { JobContext } from "../context.ts";
import { GroupMaker, type GroupsReport } from "../groups.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { sideName, sumOfTallies, type Tally } from "../tally.ts";
import { type ReceivedNode, received, type WireNode } from "../wire-node.ts";
import { Roots } from "./components.ts";

interface Part {
  readonly signature: string;
  /** The partitions that have its locations. */
  readonly holders: readonly number[];
  readonly tally: Tally;
  readonly sample: readonly WireNode[];
}

/** One partition's share of a part goes to the hash of its signature, and the whole part on to the root of that. */
const SHARES_OF_PARTS = channel<Part>("shares-of-parts");
const PARTS = channel<Part>("parts");

function sumOfParts(context: JobContext, parts: readonly Part[]): Part {
  const nodes = parts.flatMap(({ sample }) => sample.map((wire) => received(context, wire)));
  return {
    signature: parts[0].signature,
    holders: [...new Set(parts.flatMap(({ holders }) => holders))],
    tally: sumOfTallies(parts.map(({ tally }) => tally)),
    sample: (fusionSample(nodes) as readonly ReceivedNode[]).map(({ wire }) => wire),
  };
}

/** Collects the clusters with hubs that one task finds. */
export class PartGatherer {
  private readonly clusters = new Map<string, Part[]>();

  constructor(private readonly task: Task) {}

  add(signature: string, nodes: readonly ReceivedNode[], tally: Tally): void {
    append(this.clusters, signature, {
      signature,
      holders: [this.task.partition],
      tally,
      sample: nodes.map(({ wire }) => wire),
    });
  }

  /** Returns how many joins it has made. */
  send(): number {
    const { context, out } = this.task;
    let joins = 0;
    for (const [signature, clusters] of this.clusters) {
      const vertex = hashText(signature);
      out.send(SHARES_OF_PARTS, vertex, sumOfParts(context, clusters));
      for (const hub of parseSignature(signature).hubs) {
        out.numbersFor(JOINS, vertex).push(vertex, hashText(hub));
        joins++;
      }
    }
    return joins;
  }
}

export const gatherParts: Step = {
  name: "gather-parts",
  takes: [SHARES_OF_PARTS, JOINS],
  run(task) {
    const roots = new Roots(task);
    for (const [signature, shares] of groupBy(task.inbox.each(SHARES_OF_PARTS), (part) => part.signature))
      task.out.send(PARTS, roots.of(hashText(signature)), sumOfParts(task.context, shares));
  },
};

export const joinChains: Step<void, GroupsReport> = {
  name: "join-chains",
  takes: [PARTS],
  run(task) {
    const { context, inbox } = task;
    const groups = new GroupMaker(task, 1);
    const stayedIn = (parts: readonly Part[], decision: number): boolean =>
      parts.some(({ tally }) => tally.sides?.[sideName(decision, 1)]);
    for (const parts of joinParts(inbox.all(PARTS), stayedIn)) {
      const { sample, tally } = sumOfParts(context, parts);
      const nodes = sample.map((wire) => received(context, wire));
      groups.addCompany(
        nodes,
        tally,
        parts.map(({ signature, holders }) => [signature, holders]),
      );
    }
    return groups.report;
  },
};
