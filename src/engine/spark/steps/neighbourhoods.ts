// Each neighbourhood is brought to the home of its root, and grouped there.

import { append, groupBy } from "../../../base/collections.ts";
import { ListsBuilder, listAt } from "../../../base/integers.ts";
import { Numbering } from "../../../base/numbering.ts";
import { mayMakeHub } from "../../../match/candidates/hubs.ts";
import { highOf } from "../../../match/candidates/key-lookup.ts";
import { kindOf } from "../../../match/candidates/keys.ts";
import { Matcher } from "../../../match/matcher.ts";
import { onlyStays } from "../../../model/decision.ts";
import { verdictByScore } from "../../../model/edge.ts";
import { type Clustered, cluster } from "../../steps/cluster.ts";
import { EdgeListBuilder, edgeAt, edgeCount } from "../../steps/edge-list.ts";
import { namesItself } from "../../steps/mentions.ts";
import { DETAILS, GRADES, JOINS, NODES, type WireEdge } from "../channels.ts";
import { GroupMaker, type GroupsReport, type Member } from "../groups.ts";
import { gradesByRecord, KnownGrades } from "../known-keys.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { tallyOf } from "../tally.ts";
import { numberOfRecord, type ReceivedNode, received, type WireNode } from "../wire-node.ts";
import { PartGatherer } from "./chains.ts";
import { Roots } from "./components.ts";
import { publishEdge, STRONG_EDGES } from "./pairs.ts";

/** Both go to the root of their neighbourhood. */
const ARRIVALS = channel<[node: WireNode, grades: number[]]>("arrivals");
const INNER_EDGES = channel<WireEdge>("inner-edges");

const RECORDS_AT_A_TIME = 1000;

/** Those of the home's records that are wanted, with their details. */
function wholeNodes({ inbox }: Task, isWanted: (id: number) => boolean): WireNode[] {
  const ids = new Numbering();
  const wires: WireNode[] = [];
  for (const wire of inbox.each(NODES)) if (isWanted(wire[0])) wires[ids.numberOf(wire[0])] = wire;
  for (const [id, ...details] of inbox.each(DETAILS)) {
    const at = ids.find(id);
    if (at >= 0) wires[at] = [...wires[at], ...details] as WireNode;
  }
  return wires;
}

export const route: Step = {
  name: "route",
  reads: [NODES, DETAILS, GRADES, JOINS],
  takes: [STRONG_EDGES],
  run(task) {
    const { inbox, out, partition, partitions } = task;
    const roots = new Roots(task);
    const gradesOf = gradesByRecord(inbox.numbers(GRADES));
    for (const wire of wholeNodes(task, (id) => roots.of(id) % partitions !== partition))
      out.send(ARRIVALS, roots.of(wire[0]), [wire, [...gradesOf(wire[0])]]);
    for (const edge of inbox.each(STRONG_EDGES)) out.send(INNER_EDGES, roots.of(edge[0]), edge);
  },
};

interface Resident {
  readonly wire: WireNode;
  readonly mayHaveHubs: boolean;
}

interface Neighbourhood {
  readonly residents: readonly Resident[];
  readonly edges: readonly WireEdge[];
}

export const group: Step<void, GroupsReport & { joins: number }> = {
  name: "group",
  takes: [NODES, DETAILS, GRADES, JOINS, ARRIVALS, INNER_EDGES],
  run(task) {
    const { inbox, partition, partitions } = task;
    const roots = new Roots(task);
    const gradesOf = gradesByRecord(inbox.numbers(GRADES));
    const index = new KnownGrades();
    const residents = new Map<number, Resident[]>();
    const admit = (wire: WireNode, grades: ArrayLike<number>): void => {
      index.addAll(grades);
      let mayHaveHubs = false;
      for (let at = 0; at < grades.length; at += 2)
        mayHaveHubs ||= mayMakeHub(kindOf(grades[at]), highOf(grades[at]), grades[at], index);
      append(residents, roots.of(wire[0]), { wire, mayHaveHubs });
    };
    for (const wire of wholeNodes(task, (id) => roots.of(id) % partitions === partition))
      admit(wire, gradesOf(wire[0]));
    for (const [wire, grades] of inbox.each(ARRIVALS)) admit(wire, grades);
    const edges = groupBy(inbox.each(INNER_EDGES), ([a]) => roots.of(a));

    const grouping = new Grouping(task, index);
    let waiting: Neighbourhood[] = [];
    let records = 0;
    for (const root of Float64Array.from(residents.keys()).sort()) {
      const own = residents.get(root) as Resident[];
      waiting.push({ residents: own, edges: edges.get(root) ?? [] });
      records += own.length;
      if (records < RECORDS_AT_A_TIME) continue;
      grouping.add(waiting);
      [waiting, records] = [[], 0];
    }
    grouping.add(waiting);
    return { ...grouping.groups.report, joins: grouping.parts.send() };
  },
};

class Grouping {
  readonly groups: GroupMaker;
  readonly parts: PartGatherer;

  constructor(
    private readonly task: Task,
    private readonly index: KnownGrades,
  ) {
    this.groups = new GroupMaker(task, 0);
    this.parts = new PartGatherer(task);
  }

  add(neighbourhoods: readonly Neighbourhood[]): void {
    const { context } = this.task;
    const { model } = context;
    const ids = new Numbering();
    const nodes: ReceivedNode[] = [];
    const known: number[] = [];
    const [records, list, edgeStarts] = [new ListsBuilder(), new EdgeListBuilder(), [0]];
    const wires: WireEdge[] = [];
    for (const { residents, edges } of neighbourhoods) {
      for (const { wire, mayHaveHubs } of residents) {
        const node = received(context, wire, ids.numberOf(wire[0]));
        nodes.push(node);
        records.items.push(node.id);
        known.push(mayHaveHubs || !context.rolesOf(node).every(onlyStays) ? -1 : 0);
      }
      for (const wire of edges) {
        const edge = { a: ids.find(wire[0]), b: ids.find(wire[1]), company: wire[2], location: wire[3], tie: wire[4] };
        list.add(edge, verdictByScore(edge, model));
        wires.push(wire);
      }
      records.end();
      edgeStarts.push(wires.length);
    }
    const node = (id: number): ReceivedNode => nodes[id];
    const matcher = new Matcher(model, this.index, { node, outline: node }, context.habits);
    const edges = list.build();
    const clustered = cluster(
      { matcher, nodes: (some) => some.map(node), rolesOf: (record) => context.rolesOf(record) },
      {
        thresholds: model,
        records: records.build(),
        edges,
        edgeStarts: Int32Array.from(edgeStarts),
        known: { numbers: Int32Array.from(known), texts: [""] },
      },
    );
    const revised = Array.from({ length: edgeCount(clustered.revised) }, (_, at) => edgeAt(clustered.revised, at));
    const verdicts = new Map(revised.map(({ a, b, verdict }) => [a * nodes.length + b, verdict]));
    wires.forEach((wire, at) => {
      const { a, b, verdict } = edgeAt(edges, at);
      publishEdge(this.task, wire, verdicts.get(a * nodes.length + b) ?? verdict, [nodes[a], nodes[b]]);
    });
    this.addClusters(clustered, nodes);
  }

  private addClusters({ locations, sizes, signatures }: Clustered, nodes: readonly ReceivedNode[]): void {
    const { context } = this.task;
    let next = 0;
    sizes.forEach((size, at) => {
      const places = Array.from({ length: size }, () => Array.from(listAt(locations, next++), (id) => nodes[id]));
      for (const place of places) for (const node of place) node.place = place[0].wire[0];
      const all = size === 1 ? places[0] : places.flat();
      const signature = signatures.texts[signatures.numbers[at]];
      const tally = tallyOf(context, "company", all, size);
      if (signature) this.parts.add(signature, all, tally);
      const company = signature || this.groups.addCompany(all, tally);
      for (const place of places) {
        const members = place.map((node) => this.memberOf(node));
        this.groups.addLocation(place, tallyOf(context, "location", place, 1), company, members);
      }
    });
  }

  private memberOf(node: ReceivedNode): Member {
    const { context, partitions } = this.task;
    const member: Member = [
      numberOfRecord(node.wire[0], partitions),
      node.wire[1],
      node.key,
      node.marks,
      node.former ?? 0,
    ];
    if (!context.setup.hasClaims) return member;
    const { registrations, parent } = node.profile;
    const numbers = registrations.map(({ number }) => number);
    member[5] = parent
      ? { numbers, parent: { id: parent.id, name: parent.name }, namesItself: namesItself(node, parent) }
      : { numbers };
    return member;
  }
}
