import { withFreshWorkspaces } from "../../engine/local/stored-config.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import { isBoundAt } from "../../model/decision.ts";
import { isJoining, probabilityOf } from "../../model/edge.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { everyEdge, everyMember } from "../../store/exports.ts";
import { gexf } from "../../write/gexf.ts";
import type { Cell } from "../../write/sheet.ts";
import { leadingRule } from "../query/graph.ts";
import { hubName } from "../query/path.ts";

/** Records, with the edges, hubs and decisions that join them. Refused edges are left out, so a component is a company. */
export function graphXml(connection: Connection): Iterable<string> {
  const links: Cell[][] = [];
  function* nodes(): Generator<Cell[]> {
    const shared = new Set<string>();
    for (const [member, workspace] of withFreshWorkspaces(connection, everyMember(connection))) {
      const node = workspace.node(member.id) as Node;
      const [ref, company] = [formatRef(node), formatId("company", member.company)];
      const { name, website, city, country } = node.values;
      yield [
        ref,
        name ?? website ?? ref,
        "record",
        node.source,
        company,
        formatId("location", member.location),
        city ?? null,
        country ?? null,
      ];
      const hubs = workspace.matcher
        .hubsOf(workspace.subject(node.id))
        .map((hub) => [hubName(hub), "hub", parseHub(hub).rule]);
      const decisions = workspace
        .rolesOf(node)
        .flatMap((role) => (isBoundAt(role, "company") ? [[`decision ${role.decision}`, "decision", "decision"]] : []));
      for (const [label, kind, rule] of [...hubs, ...decisions]) {
        const id = `${company} ${label}`;
        if (!shared.has(id)) yield [id, label, kind, null, company, null, null, null];
        shared.add(id);
        links.push([ref, id, 1, rule, null]);
      }
    }
  }
  function* edges(): Generator<Cell[]> {
    for (const { first, second, edge } of everyEdge(connection)) {
      if (isJoining(edge.verdict.company))
        yield [first, second, probabilityOf(edge.company), leadingRule(edge), probabilityOf(edge.location)];
    }
    yield* links;
  }
  return gexf(
    { columns: ["id", "label", "kind", "source", "company_id", "location_id", "city", "country"], rows: nodes() },
    { columns: ["source", "target", "weight", "rule", "location_score"], numbers: ["location_score"], rows: edges() },
  );
}
