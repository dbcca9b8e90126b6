// Where a load would put a row, found without storing it: the row is grouped with its neighbourhood, as a load would do.

import { groupBy } from "../../base/collections.ts";
import { type Cluster, clusterNeighbourhood } from "../../cluster/neighbourhood.ts";
import { parseSignature } from "../../cluster/parts.ts";
import type { Comparison } from "../../match/comparison.ts";
import type { Probe } from "../../match/matcher.ts";
import type { Subject } from "../../match/subject.ts";
import { type BareEdge, type EdgeStatus, isStrong, TWIN_TIE } from "../../model/edge.ts";
import type { Node, RecordRef } from "../../model/record.ts";
import { edgesAround } from "../../store/edges.ts";
import { fusedMemberIds, type Membership, readMembership } from "../../store/members.ts";
import { partsOnHub } from "../../store/parts.ts";
import { recordsOnSide } from "../../store/roles.ts";
import type { Workspace } from "./workspace.ts";

/** A stored record, against the row. */
export interface Compared extends Membership {
  readonly other: Subject;
  readonly comparison: Comparison;
}

export interface Outcome {
  /** The row's candidates, the best first. */
  readonly compared: readonly Compared[];
  /** The best of those that are of the company which the row would join. */
  readonly joined: Compared | undefined;
  /** The location that it would join there. */
  readonly location: number | undefined;
  /** The hub that would put it in that company, whatever its score. */
  readonly hub: string | undefined;
  /** What would become of its best edge. */
  readonly status: EdgeStatus | undefined;
  /** The decision that puts it there, and the companies that decisions keep it out of. */
  readonly decision?: number;
  readonly refused?: ReadonlySet<number>;
}

/** Of a larger neighbourhood, those that are the fewest edges away from the row. */
const MOST_NEIGHBOURS = 200;

export class Trial {
  private readonly hubs = new Map<string, number | undefined>();

  constructor(private readonly workspace: Workspace) {}

  /** `ref` is what a decision would call the row. */
  run(probe: Probe, ref?: RecordRef): Outcome {
    const { workspace } = this;
    const { matcher, connection } = workspace;
    const { subject } = probe;
    const compare = (other: Subject): Compared => compareWith(workspace, subject, other);
    const answers = (ref ? workspace.roleReader.rolesOf(ref) : []).flatMap((role) => {
      const [record] = role.side === 0 && role.kind !== "set" ? recordsOnSide(connection, role.decision, 1, 1) : [];
      return record ? { ...role, member: compare(workspace.subject(record)) } : [];
    });
    const refused = new Set(answers.flatMap(({ apart, member }) => (apart === "company" ? member.company : [])));
    const compared = probe
      .candidates()
      .map(compare)
      .filter(({ company }) => !refused.has(company))
      .sort(byScore);
    const outcome = { ...this.byEdges(probe, compared), refused };
    const yes = answers.findLast(({ together }) => together);
    if (yes)
      return {
        ...outcome,
        joined: yes.member,
        location: outcome.joined?.company === yes.member.company ? outcome.location : undefined,
        decision: yes.decision,
      };
    for (const hub of matcher.hubsOf(subject)) {
      const record = this.recordOnHub(hub);
      if (!record) continue;
      const member = compare(this.workspace.subject(record));
      if (refused.has(member.company)) continue;
      const near = compared.find(({ company }) => company === member.company);
      const location = outcome.joined?.company === member.company ? outcome.location : undefined;
      return { ...outcome, compared: near ? compared : [member, ...compared], joined: near ?? member, location, hub };
    }
    return outcome;
  }

  /** A record of the company that a hub would put a row in. */
  private recordOnHub(hub: string): number | undefined {
    const { connection } = this.workspace;
    if (!this.hubs.has(hub)) {
      const part = partsOnHub(connection, hub).find(({ signature }) => !parseSignature(signature).exits.length);
      this.hubs.set(hub, part && fusedMemberIds(connection, "company", part.company, 1)[0]);
    }
    return this.hubs.get(hub);
  }

  private byEdges(probe: Probe, compared: readonly Compared[]): Outcome {
    const { workspace } = this;
    const { model, matcher } = workspace;
    const row = probe.subject.node;
    const strong = compared.filter(({ comparison }) => comparison.company >= model.accept);
    if (!strong.length) return { compared, joined: undefined, location: undefined, hub: undefined, status: undefined };
    const subjects = new Map([probe.subject, ...strong.map(({ other }) => other)].map((each) => [each.node.id, each]));
    const edges: BareEdge[] = strong.map(({ other: { node }, comparison: { company, location } }) => {
      return { a: row.id, b: node.id, company, location, tie: node.fingerprint === row.fingerprint ? TWIN_TIE : "" };
    });
    // A row that repeats a stored record goes where that is, unless decisions have parted its twins.
    if (!edges[0].tie || workspace.hasDecisions) this.addNeighbours(probe, subjects, edges);
    const subjectOf = ({ id }: Node): Subject => subjects.get(id) as Subject;
    const { clusters, verdicts } = clusterNeighbourhood(
      { nodes: Array.from(subjects.values(), ({ node }) => node), edges },
      {
        thresholds: model,
        uniqueSources: model.uniqueSources,
        judge: (a, b) => matcher.compare(subjectOf(a), subjectOf(b)),
        rolesOf: (node) => (node === row ? [] : workspace.rolesOf(node)),
      },
    );
    const { locations } = clusters.find((cluster) => cluster.locations.some((nodes) => nodes.includes(row))) as Cluster;
    const company = this.heirAmong("company", locations.flat(), subjects);
    const location = this.heirAmong("location", locations.find((nodes) => nodes.includes(row)) ?? [], subjects);
    const joined = compared.find((each) => each.company === company);
    return { compared, joined, location: joined && location, hub: undefined, status: verdicts[0].company };
  }

  /** Adds the records that edges and decisions connect to those, and their edges as they would score beside the row. */
  private addNeighbours(probe: Probe, subjects: Map<number, Subject>, edges: BareEdge[]): void {
    const { workspace } = this;
    const { matcher, model, connection } = workspace;
    const decisions = new Set<number>();
    const reach = (id: number): Subject | undefined => {
      if (!subjects.has(id) && subjects.size < MOST_NEIGHBOURS)
        subjects.set(id, probe.subjectOf(workspace.node(id) as Node));
      return subjects.get(id);
    };
    const done = new Set([probe.subject.node.id]);
    // The map grows as it is walked.
    for (const [id, own] of subjects) {
      if (done.has(id)) continue;
      done.add(id);
      for (const bound of workspace.boundRecords(own.node, decisions)) reach(bound);
      for (const stored of edgesAround(connection, id, MOST_NEIGHBOURS)) {
        const end = stored.a === id ? stored.b : stored.a;
        const other = done.has(end) || !(probe.changesGrades || isStrong(stored, model)) ? undefined : reach(end);
        if (!other) continue;
        const { company, location } = probe.changesGrades ? matcher.compare(own, other) : stored;
        if (company >= model.accept || location >= model.accept) edges.push({ ...stored, company, location });
      }
    }
  }

  /** The id that the row's group would have: the oldest of those of which it has most of the records. */
  private heirAmong(
    level: "company" | "location",
    group: readonly Node[],
    subjects: ReadonlyMap<number, Subject>,
  ): number | undefined {
    const idOf = (record: number): number => readMembership(this.workspace.connection, record)?.[level] ?? 0;
    const all = groupBy(subjects.keys(), idOf);
    const inherited = [...groupBy(group, ({ id }) => idOf(id))].filter(
      ([id, own]) => id && own.length * 2 > (all.get(id)?.length ?? 0),
    );
    return inherited.length ? Math.min(...inherited.map(([id]) => id)) : undefined;
  }
}

export function compareWith({ matcher, connection }: Workspace, subject: Subject, other: Subject): Compared {
  return {
    other,
    comparison: matcher.compare(subject, other),
    ...(readMembership(connection, other.node.id) as Membership),
  };
}

function byScore(a: Compared, b: Compared): number {
  return (
    b.comparison.company - a.comparison.company ||
    b.comparison.location - a.comparison.location ||
    a.other.node.id - b.other.node.id
  );
}
