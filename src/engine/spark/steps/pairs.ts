// Candidates and their scores. A pair is scored at the home of its end with the higher fingerprint, which for a star is
// never the centre: so the work of a crowd is spread over all homes.

import { append, chunksOf } from "../../../base/collections.ts";
import { Numbering } from "../../../base/numbering.ts";
import { type KeyList, LOW_SPAN } from "../../../match/candidates/key-lookup.ts";
import { Matcher } from "../../../match/matcher.ts";
import type { Subject } from "../../../match/subject.ts";
import { isBoundAt } from "../../../model/decision.ts";
import { isStrong, TWIN_TIE, type Verdict, verdictByScore } from "../../../model/edge.ts";
import { evidenceText, parseEvidence } from "../../../model/evidence-text.ts";
import { formatRef, type Node, type RecordRef } from "../../../model/record.ts";
import { edgeRow } from "../../steps/tables.ts";
import { GRADES, JOINS, KEPT, NODES, ROWS, type WireEdge } from "../channels.ts";
import { gradesByRecord, KnownGrades, KnownHolders } from "../known-keys.ts";
import { channel, numberChannel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { numberOfRecord, received, type WireNode } from "../wire-node.ts";
import { vertexOfDecision } from "./components.ts";
import { HOLDER_HOMES, LEADS, type LeadAt, leadsIn, OUTLINE_NUMBERS, OWN_OUTLINES, REPLIES } from "./keys.ts";

/** To each other home that has a holder of one of a lead's keys. */
const OUTLINES = numberChannel("outlines");
/** At the home of the first: two ids, and the key of the star that ties them, or one of these. */
const PAIRS = numberChannel("pairs");
const Tie = { none: 0, twin: -1 } as const;
/** To a home that compares the record with one of its own. */
const REMOTE_NODES = channel<[node: WireNode, grades: number[]]>("remote-nodes");
/** At the home of the first end. */
export const STRONG_EDGES = channel<WireEdge>("strong-edges");

export const introduce: Step = {
  name: "introduce",
  reads: [REPLIES],
  takes: [OWN_OUTLINES],
  run({ inbox, out, partition, partitions }) {
    const [outlines, replies] = [inbox.numbers(OWN_OUTLINES), inbox.numbers(REPLIES)];
    const ids = new Numbering();
    for (let at = 0; at < outlines.length; at += OUTLINE_NUMBERS) ids.numberOf(outlines[at]);
    // Each is an outline's number times the partitions, plus a home that is to have it.
    const due = new Numbering();
    for (let at = 0; at < replies.length; at += 3 + replies[at + 2]) {
      const [first, end] = [at + 3, at + 3 + replies[at + 2]];
      for (let own = first; own < end; own++) {
        const outline = replies[own] % partitions === partition ? ids.find(replies[own]) : -1;
        for (let other = first; outline >= 0 && other < end; other++)
          if (replies[other] % partitions !== partition)
            due.numberOf(outline * partitions + (replies[other] % partitions));
      }
    }
    for (let at = 0; at < due.size; at++) {
      const start = Math.floor(due.valueAt(at) / partitions) * OUTLINE_NUMBERS;
      const message = out.numbersFor(OUTLINES, due.valueAt(at));
      for (let next = start; next < start + OUTLINE_NUMBERS; next++) message.push(outlines[next]);
    }
  },
};

function batchesOfLeads(leads: Float64Array): Iterable<LeadAt[]> {
  return chunksOf([...leadsIn(leads)], 2000);
}

function keyListOf(leads: Float64Array, some: readonly LeadAt[]): KeyList {
  const starts = new Int32Array(some.length + 1);
  some.forEach(({ held, asked }, position) => {
    starts[position + 1] = starts[position] + asked - held;
  });
  const [highs, lows] = [new Uint16Array(starts[some.length]), new Uint32Array(starts[some.length])];
  some.forEach(({ held, asked }, position) => {
    for (let from = held, to = starts[position]; from < asked; from++, to++) {
      highs[to] = leads[from] / LOW_SPAN;
      lows[to] = leads[from];
    }
  });
  return { ids: new Int32Array(some.length), starts, highs, lows, owners: new Uint32Array(0) };
}

/** All that finding candidates needs of a record. */
function nodeOfOutline(id: number, numbers: Float64Array, at: number): Node {
  const outline = {
    id,
    fingerprint: numbers[at + 1],
    latitude: numbers[at + 2],
    longitude: numbers[at + 3],
    siteCode: numbers[at + 4],
    countryCode: numbers[at + 5],
    initials: numbers[at + 6],
  };
  return outline as Node;
}

export const pair: Step = {
  name: "pair",
  reads: [NODES],
  takes: [LEADS, REPLIES, HOLDER_HOMES, OUTLINES],
  run(task) {
    const { context, inbox, out, partition, partitions } = task;
    const [leads, outlines, holderHomes] = [LEADS, OUTLINES, HOLDER_HOMES].map((from) => inbox.numbers(from));
    const ids = new Numbering();
    const nodes: Node[] = [];
    for (const { outline } of leadsIn(leads)) nodes.push(nodeOfOutline(ids.numberOf(leads[outline]), leads, outline));
    for (let at = 0; at < outlines.length; at += OUTLINE_NUMBERS)
      nodes.push(nodeOfOutline(ids.numberOf(outlines[at]), outlines, at));
    const index = new KnownHolders(inbox.numbers(REPLIES), (id) => ids.numberOf(id));
    // Only a star's centre can come with no outline, and it is before all the others.
    const node = (id: number): Node => nodes[id] ?? ({ id, fingerprint: -1 } as Node);
    const matcher = new Matcher(context.model, index, { node, outline: node }, context.habits);

    const visits = new Map<number, { homes: Set<number>; grades: number[] }>();
    const centres = new Map<number, number[]>();
    for (let at = 0; at < holderHomes.length; at += 2) append(centres, holderHomes[at], holderHomes[at + 1]);
    for (const some of batchesOfLeads(leads)) {
      const finder = matcher.finderFor(keyListOf(leads, some), { has: () => false });
      some.forEach((lead, position) => {
        const id = leads[lead.outline];
        const own = nodes[ids.find(id)];
        const homes = new Set(centres.get(id));
        for (const { node: other, tie } of finder.byKeys(own, position)) {
          if (other.fingerprint > own.fingerprint) homes.add(ids.valueAt(other.id) % partitions);
          else out.numbersFor(PAIRS, partition).push(id, ids.valueAt(other.id), Number(tie));
        }
        const grades = sendGrades(task, leads, lead, index);
        for (let at = lead.twins; at < lead.end; at++) out.numbersFor(PAIRS, partition).push(id, leads[at], Tie.twin);
        homes.delete(partition);
        if (homes.size) visits.set(id, { homes, grades });
      });
    }
    for (const wire of inbox.each(NODES)) {
      const visit = visits.get(wire[0]);
      for (const home of visit?.homes ?? []) out.send(REMOTE_NODES, home, [wire, visit?.grades ?? []]);
    }
  },
};

/** Twins have their lead's. */
function sendGrades({ out, partition }: Task, leads: Float64Array, lead: LeadAt, index: KnownGrades): number[] {
  const grades: number[] = [];
  for (let at = lead.held; at < lead.twins; at++) {
    const grade = index.gradeOf(leads[at]);
    if (grade) grades.push(leads[at], grade);
  }
  for (const id of grades.length ? [leads[lead.outline], ...leads.subarray(lead.twins, lead.end)] : [])
    out.numbersFor(GRADES, partition).push(id, grades.length, ...grades);
  return grades;
}

/** Reports how many joins it has made. */
export const score: Step<void, number> = {
  name: "score",
  reads: [NODES, GRADES],
  takes: [PAIRS, REMOTE_NODES],
  run(task) {
    const { context, inbox, out, partition } = task;
    const { model } = context;
    const ids = new Numbering();
    const wires: WireNode[] = [];
    const index = new KnownGrades();
    const gradesOf = gradesByRecord(inbox.numbers(GRADES));
    let joins = 0;
    const join = (a: number, b: number): void => {
      out.numbersFor(JOINS, a).push(a, b);
      joins++;
    };
    for (const wire of inbox.each(NODES)) {
      wires[ids.numberOf(wire[0])] = wire;
      index.addAll(gradesOf(wire[0]));
      for (const role of context.rolesOf(received(context, wire)))
        if (isBoundAt(role, "company")) join(wire[0], vertexOfDecision(role.decision));
    }
    for (const [wire, grades] of inbox.each(REMOTE_NODES)) {
      wires[ids.numberOf(wire[0])] = wire;
      index.addAll(grades);
    }
    const node = (id: number): Node => received(context, wires[id], id);
    const matcher = new Matcher(model, index, { node, outline: node }, context.habits);
    const pairs = inbox.numbers(PAIRS);
    let own: Subject | undefined;
    for (let at = 0; at < pairs.length; at += 3) {
      const [a, b, mark] = [pairs[at], pairs[at + 1], pairs[at + 2]];
      if (!own || a !== pairs[at - 3]) own = matcher.subjectOf(node(ids.find(a)));
      const other = matcher.subjectOf(node(ids.find(b)));
      const edge = matcher.edgeBetween(
        own,
        other,
        mark === Tie.twin ? TWIN_TIE : mark === Tie.none ? "" : String(mark),
      );
      if (!edge) continue;
      const wire: WireEdge = [a, b, edge.company, edge.location, edge.tie, evidenceText(edge.comparison.evidence())];
      if (isStrong(edge, model)) {
        out.send(STRONG_EDGES, partition, wire);
        join(a, b);
      } else publishEdge(task, wire, verdictByScore(edge, model), [own.node, other.node]);
    }
    return joins;
  },
};

export function publishEdge(task: Task, wire: WireEdge, verdict: Verdict, ends: readonly RecordRef[]): void {
  const { out, partition, partitions } = task;
  const [a, b] = [wire[0], wire[1]].map((id) => numberOfRecord(id, partitions));
  const [, , company, location, tie, evidence] = wire;
  // In the order of their bytes, as SQLite gives them to `export`.
  const [first, second] = ends.map(formatRef).sort((x, y) => Buffer.compare(Buffer.from(x), Buffer.from(y)));
  out.send(KEPT.edges, partition, [a, b, company, location, tie, evidence, verdict.company, verdict.location]);
  out.send(
    ROWS.edges,
    partition,
    edgeRow(first, second, { company, location, evidence: parseEvidence(evidence) }, verdict),
  );
}
