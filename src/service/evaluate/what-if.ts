import { type Cluster, type ClusterContext, clusterNeighbourhood } from "../../cluster/neighbourhood.ts";
import { Partition } from "../../cluster/partition.ts";
import { formatSignature, hubsOfCluster, joinParts } from "../../cluster/parts.ts";
import { append } from "../../model/collections.ts";
import type { Edge, Thresholds } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import { holdsStayers, hubSourceOf } from "../resolve/drafts.ts";
import { clusterContextOf, neighbourhoodsOf } from "../resolve/neighbourhoods.ts";
import type { Workspace } from "../workspace.ts";
import type { GroupOf } from "./metrics.ts";

/** Groups every record as other thresholds would, and stores nothing. `edges` must reach down to `thresholds.accept`. */
export function groupsAt(
  workspace: Workspace,
  records: ReadonlySet<number>,
  edges: readonly Edge[],
  thresholds: Thresholds,
): Record<Level, GroupOf> {
  const size = workspace.connection.nextId("records");
  const partitions = { company: new Partition(size), location: new Partition(size) };
  const context: ClusterContext = { ...clusterContextOf(workspace), thresholds };
  const hubSource = hubSourceOf(workspace);
  const parts = new Map<string, Cluster[]>();
  for (const neighbourhood of neighbourhoodsOf(workspace, records, records, edges, thresholds)) {
    for (const cluster of clusterNeighbourhood(neighbourhood, context, () => {})) {
      const { locations, exits } = cluster;
      const nodes = locations.flat();
      for (const { id } of nodes) partitions.company.join(nodes[0].id, id);
      for (const location of locations) for (const { id } of location) partitions.location.join(location[0].id, id);
      const hubs = hubsOfCluster(nodes, hubSource);
      if (hubs.length) append(parts, formatSignature({ hubs, exits }), cluster);
    }
  }
  const companies = joinParts(
    [...parts].map(([signature, clusters]) => ({ signature, clusters })),
    (some, decision) => some.some(({ clusters }) => holdsStayers(workspace, clusters, decision)),
  );
  for (const company of companies) {
    const firsts = company.flatMap(({ clusters }) => clusters.map(({ locations }) => locations[0][0].id));
    for (const id of firsts) partitions.company.join(firsts[0], id);
  }
  return { company: (id) => partitions.company.find(id), location: (id) => partitions.location.find(id) };
}
