import type { Workspace } from "../../engine/local/workspace.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import { isBoundAt } from "../../model/decision.ts";
import type { EdgeStatus } from "../../model/edge.ts";
import { probabilityOf } from "../../model/edge.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { edgesAround, type StoredEdge } from "../../store/edges.ts";
import { memberIds } from "../../store/members.ts";
import { findGroup, membershipOf } from "./find.ts";
import { hubName } from "./path.ts";

export interface GraphNode {
  /** `source:key` for a record. */
  readonly id: string;
  /** A hub is a value that the stores of a chain share. A decision holds the records that it names together. */
  readonly kind: "record" | "hub" | "decision";
  readonly label: string;
  readonly source: string | null;
  readonly locationId: string | null;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /** The rule of the strongest shared identifier, else the strongest rule, or "decision". */
  readonly rule: string;
  /** The probability of one company. Null for a link to a hub or a decision. */
  readonly score: number | null;
  readonly status: EdgeStatus;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** The company has more records, or they more edges, than are given. */
  readonly truncated: boolean;
}

const EDGES_PER_RECORD = 10;
const SHARED_IDENTIFIER = /^key_|\.same\.\d/;

/** The name is nearly always the strongest evidence, so a shared identifier, which tells edges apart, comes first. */
export function leadingRule({ evidence }: StoredEdge): string {
  const ranked = evidence.toSorted((x, y) => y.company - x.company);
  return (ranked.find(({ finding }) => SHARED_IDENTIFIER.test(finding)) ?? ranked[0])?.rule ?? "name";
}

/** Up to `limit` of a company's records, with the edges, hubs and decisions that link them. */
export function companyGraph(workspace: Workspace, id: string, limit: number): Graph {
  const { connection, matcher } = workspace;
  const company = findGroup(workspace, "company", id);
  const records = new Map(
    memberIds(connection, "company", company.id, limit).map((record) => [record, workspace.node(record) as Node]),
  );
  const nodes = new Map<string, GraphNode>();
  const edges: GraphEdge[] = [];
  const scored: StoredEdge[] = [];
  const linkTo = (from: string, kind: "hub" | "decision", label: string, rule: string): void => {
    nodes.set(label, { id: label, kind, label, source: null, locationId: null });
    edges.push({ from, to: label, rule, score: null, status: "accepted" });
  };
  for (const node of records.values()) {
    const ref = formatRef(node);
    const locationId = formatId("location", membershipOf(workspace, node).location);
    nodes.set(ref, {
      id: ref,
      kind: "record",
      label: node.values.name ?? node.values.website ?? ref,
      source: node.source,
      locationId,
    });
    for (const hub of matcher.hubsOf(workspace.subject(node.id))) linkTo(ref, "hub", hubName(hub), parseHub(hub).rule);
    for (const role of workspace.rolesOf(node))
      if (isBoundAt(role, "company")) linkTo(ref, "decision", `decision ${role.decision}`, "decision");
    for (const edge of edgesAround(connection, node.id))
      if (edge.a === node.id && records.has(edge.b)) scored.push(edge);
  }
  const refOf = (record: number): string => formatRef(records.get(record) as Node);
  const shown = scored.sort((x, y) => y.company - x.company).slice(0, limit * EDGES_PER_RECORD);
  for (const edge of shown) {
    edges.push({
      from: refOf(edge.a),
      to: refOf(edge.b),
      rule: leadingRule(edge),
      score: probabilityOf(edge.company),
      status: edge.verdict.company,
    });
  }
  return {
    nodes: [...nodes.values()],
    edges,
    truncated: company.records > records.size || scored.length > shown.length,
  };
}
