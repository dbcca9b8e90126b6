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
import { BONDS, GRADES, KEPT, NODES, ROWS, type WireEdge } from "../channels.ts";
import { gradesByRecord, KnownGrades, KnownHolders } from "../known-keys.ts";
import { channel, numberChannel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { numberOfRecord, received, type WireNode } from "../wire-node.ts";
import { vertexOfDecision } from "./components.ts";
import { CARD, LEADS, type LeadAt, leadsIn, OWN_CARDS, REPLIES, SPOKES } from "./keys.ts";

/** To each other home that has a holder of one of a lead's keys. */
const CARDS = numberChannel("cards");
/** At the home of the first: two ids, and the key of the star that ties them, or one of these. */
const PAIRS = numberChannel("pairs");
const Tie = { none: 0, twin: -1 } as const;
/** To a home that compares the record with one of its own. */
const GUESTS = channel<[node: WireNode, grades: number[]]>("guests");
/** At the home of the first end. */
export const STRONG_EDGES = channel<WireEdge>("strong-edges");

export const introduce: Step = {
  name: "introduce",
  reads: [REPLIES],
  takes: [OWN_CARDS],
  run({ inbox, out, partition, partitions }) {
    const [cards, replies] = [inbox.numbers(OWN_CARDS), inbox.numbers(REPLIES)];
    const ids = new Numbering();
    for (let at = 0; at < cards.length; at += CARD) ids.numberOf(cards[at]);
    // Each is a card's number times the partitions, plus a home that is to have it.
    const due = new Numbering();
    for (let at = 0; at < replies.length; at += 3 + replies[at + 2]) {
      const [first, end] = [at + 3, at + 3 + replies[at + 2]];
      for (let own = first; own < end; own++) {
        const card = replies[own] % partitions === partition ? ids.find(replies[own]) : -1;
        for (let other = first; card >= 0 && other < end; other++)
          if (replies[other] % partitions !== partition)
            due.numberOf(card * partitions + (replies[other] % partitions));
      }
    }
    for (let at = 0; at < due.size; at++) {
      const start = Math.floor(due.valueAt(at) / partitions) * CARD;
      const message = out.numbersFor(CARDS, due.valueAt(at));
      for (let next = start; next < start + CARD; next++) message.push(cards[next]);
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
function nodeOfCard(id: number, numbers: Float64Array, at: number): Node {
  const card = {
    id,
    fingerprint: numbers[at + 1],
    latitude: numbers[at + 2],
    longitude: numbers[at + 3],
    siteCode: numbers[at + 4],
    countryCode: numbers[at + 5],
    initials: numbers[at + 6],
  };
  return card as Node;
}

export const pair: Step = {
  name: "pair",
  reads: [NODES],
  takes: [LEADS, REPLIES, SPOKES, CARDS],
  run(task) {
    const { context, inbox, out, partition, partitions } = task;
    const [leads, cards, spokes] = [LEADS, CARDS, SPOKES].map((from) => inbox.numbers(from));
    const ids = new Numbering();
    const nodes: Node[] = [];
    for (const { card } of leadsIn(leads)) nodes.push(nodeOfCard(ids.numberOf(leads[card]), leads, card));
    for (let at = 0; at < cards.length; at += CARD) nodes.push(nodeOfCard(ids.numberOf(cards[at]), cards, at));
    const index = new KnownHolders(inbox.numbers(REPLIES), (id) => ids.numberOf(id));
    // Only a star's centre can come with no card, and it is before all the others.
    const node = (id: number): Node => nodes[id] ?? ({ id, fingerprint: -1 } as Node);
    const matcher = new Matcher(context.model, index, { node, outline: node }, context.habits);

    const visits = new Map<number, { homes: Set<number>; grades: number[] }>();
    const centres = new Map<number, number[]>();
    for (let at = 0; at < spokes.length; at += 2) append(centres, spokes[at], spokes[at + 1]);
    for (const some of batchesOfLeads(leads)) {
      const finder = matcher.finderFor(keyListOf(leads, some), { has: () => false });
      some.forEach((lead, position) => {
        const id = leads[lead.card];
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
      for (const home of visit?.homes ?? []) out.send(GUESTS, home, [wire, visit?.grades ?? []]);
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
  for (const id of grades.length ? [leads[lead.card], ...leads.subarray(lead.twins, lead.end)] : [])
    out.numbersFor(GRADES, partition).push(id, grades.length, ...grades);
  return grades;
}

/** Reports how many bonds it has made. */
export const score: Step<void, number> = {
  name: "score",
  reads: [NODES, GRADES],
  takes: [PAIRS, GUESTS],
  run(task) {
    const { context, inbox, out, partition } = task;
    const { model } = context;
    const ids = new Numbering();
    const wires: WireNode[] = [];
    const index = new KnownGrades();
    const gradesOf = gradesByRecord(inbox.numbers(GRADES));
    let bonds = 0;
    const bond = (a: number, b: number): void => {
      out.numbersFor(BONDS, a).push(a, b);
      bonds++;
    };
    for (const wire of inbox.each(NODES)) {
      wires[ids.numberOf(wire[0])] = wire;
      index.addAll(gradesOf(wire[0]));
      for (const role of context.rolesOf(received(context, wire)))
        if (isBoundAt(role, "company")) bond(wire[0], vertexOfDecision(role.decision));
    }
    for (const [wire, grades] of inbox.each(GUESTS)) {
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
        bond(a, b);
      } else publishEdge(task, wire, verdictByScore(edge, model), [own.node, other.node]);
    }
    return bonds;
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
