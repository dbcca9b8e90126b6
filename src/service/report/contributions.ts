// Takes the stored companies apart by what holds them together, and puts them back one reason at a time.

import { append } from "../../base/collections.ts";
import { IdTable, IntList } from "../../base/integers.ts";
import { Partition } from "../../cluster/partition.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import { LEVELS_RULE } from "../../match/comparison.ts";
import { CERTAIN, TWIN_TIE } from "../../model/edge.ts";
import type { Node } from "../../model/record.ts";
import type { StoredEdge } from "../../store/edges.ts";
import { everyJoiningEdge, everyPartHub, everyPlacedRecord } from "../../store/reports.ts";
import { compareRecords } from "../query/evidence.ts";

export interface Step {
  readonly name: string;
  readonly groups: number;
  /** The source of each record, by the position that `partition` knows it by. */
  readonly sources: Int32Array;
  /** It changes with the next step. */
  readonly partition: Partition;
}

const EQUAL_RECORDS = "equal records";

/** The steps are equal records, each rule's edges, the hubs of chains by rule, and last what people decided. */
export function* stepsOf(workspace: Workspace): Generator<Step> {
  const { connection, model } = workspace;
  const [positions, sourceList, firstOfCompany] = [new IdTable(), new IntList(), new IntList()];
  const members = new Map<number, number[]>();
  let [company, first] = [0, 0];
  for (const record of everyPlacedRecord(connection)) {
    const position = sourceList.length;
    if (record.company !== company) [company, first] = [record.company, position];
    positions.set(record.id, position);
    sourceList.push(record.sourceId);
    firstOfCompany.push(first);
    if (record.part !== null) append(members, record.part, position);
  }

  const joins = new Map<string, IntList>();
  const join = (step: string, a: number, b: number): void => {
    const list = joins.get(step) ?? new IntList();
    joins.set(step, list);
    list.push(a);
    list.push(b);
  };
  for (const name of [EQUAL_RECORDS, ...model.rules.map(({ rule }) => rule.name)]) joins.set(name, new IntList());
  for (const edge of everyJoiningEdge(connection))
    join(creditFor(workspace, edge), positions.get(edge.a), positions.get(edge.b));
  const holders = new Map<string, number>();
  for (const { hub, part, company } of everyPartHub(connection)) {
    const own = members.get(part) ?? [];
    const holder = holders.get(`${company} ${hub}`) ?? own[0];
    holders.set(`${company} ${hub}`, holder);
    for (const position of own) join(`chains by ${parseHub(hub).rule}`, holder, position);
  }
  const sources = sourceList.toArray();
  for (let position = 0; position < sources.length; position++)
    join("decisions", firstOfCompany.at(position), position);

  const partition = new Partition(sources.length);
  let groups = sources.length;
  for (const [name, list] of joins) {
    for (let at = 0; at < list.length; at += 2) {
      const [a, b] = [list.at(at), list.at(at + 1)];
      if (firstOfCompany.at(a) !== firstOfCompany.at(b) || partition.find(a) === partition.find(b)) continue;
      partition.join(a, b);
      groups--;
    }
    yield { name, groups, sources, partition };
  }
}

/** An edge counts for the rule that settled it, or else the one that spoke for it most. */
function creditFor(workspace: Workspace, edge: StoredEdge): string {
  if (edge.tie === TWIN_TIE) return EQUAL_RECORDS;
  if (edge.company === CERTAIN)
    return compareRecords(workspace, workspace.node(edge.a) as Node, workspace.node(edge.b) as Node).decisiveRule;
  const level = edge.location === edge.company ? "location" : "company";
  return (
    edge.evidence.filter(({ rule }) => rule !== LEVELS_RULE).sort((a, b) => b[level] - a[level])[0]?.rule ??
    EQUAL_RECORDS
  );
}
