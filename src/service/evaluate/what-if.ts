import { append } from "../../base/collections.ts";
import { IdTable, TextTable } from "../../base/integers.ts";
import { Partition } from "../../cluster/partition.ts";
import { joinParts, plainSignature } from "../../cluster/parts.ts";
import { holdsStayers } from "../../engine/local/resolve/drafts.ts";
import { Reach } from "../../engine/local/resolve/neighbourhoods.ts";
import { runTaskHere } from "../../engine/local/threads/tasks.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { Clusters } from "../../engine/steps/clusters.ts";
import { EdgeListBuilder } from "../../engine/steps/edge-list.ts";
import { Matcher } from "../../match/matcher.ts";
import { type BareEdge, isStrong, type Thresholds, verdictByScore } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import type { GroupOf } from "./metrics.ts";

/** Scores every pair of candidates afresh, and gives the edges that reach `lowest`. */
export function edgesDownTo(workspace: Workspace, records: ReadonlySet<number>, lowest: number): BareEdge[] {
  const edges: BareEdge[] = [];
  const lenient = new Matcher({ ...workspace.model, review: lowest }, workspace.index, workspace, workspace.habits);
  lenient.visitAllCandidates(records, (a, b, tie) => {
    const edge = lenient.edgeBetween(a, b, tie);
    if (edge) edges.push({ a: edge.a, b: edge.b, company: edge.company, location: edge.location, tie });
  });
  return edges;
}

/** Groups every record as other thresholds would, and stores nothing. `edges` must reach down to `thresholds.accept`. */
export function groupsAt(
  workspace: Workspace,
  records: Iterable<number>,
  edges: readonly BareEdge[],
  thresholds: Thresholds,
): Record<Level, GroupOf> {
  const scored = { strong: new EdgeListBuilder(), signatureOf: new IdTable(), signatures: new TextTable() };
  for (const id of records) {
    const subject = workspace.subject(id);
    const signature = plainSignature(workspace.matcher.hubsOf(subject), subject.node, workspace.model.uniqueSources);
    scored.signatureOf.set(id, scored.signatures.numberOf(signature) + 1);
  }
  for (const edge of edges) if (isStrong(edge, thresholds)) scored.strong.add(edge, verdictByScore(edge, thresholds));
  const clusters = new Clusters();
  for (const task of new Reach(workspace, scored, []).tasks(thresholds))
    clusters.add(runTaskHere(workspace, "cluster", task));

  const [clusterOf, locationOf] = [new IdTable(), new IdTable()];
  const parts = new Map<string, number[]>();
  for (let location = 0; location < clusters.locationCount; location++)
    clusters.visitLocations(location, location + 1, (id) => locationOf.set(id, location));
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    clusters.visitRecords(cluster, (id) => clusterOf.set(id, cluster));
    if (clusters.signatureOf(cluster)) append(parts, clusters.signatureOf(cluster), cluster);
  }
  const companies = new Partition(clusters.count);
  const joined = joinParts(
    [...parts].map(([signature, own]) => ({ signature, own })),
    (some, decision) => some.some(({ own }) => holdsStayers(workspace, clusters, own, decision)),
  );
  for (const company of joined)
    for (const cluster of company.flatMap(({ own }) => own)) companies.join(company[0].own[0], cluster);
  return { company: (id) => companies.find(clusterOf.get(id)), location: (id) => locationOf.get(id) };
}
