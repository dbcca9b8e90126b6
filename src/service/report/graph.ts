import { IdTable } from "../../base/integers.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { readTotals } from "../../store/groups.ts";
import { countCompaniesBySize, everyJoiningEdge } from "../../store/reports.ts";
import { median, type ReportOptions, ranked, ratio, type Section, section, summary } from "./section.ts";

/** A record's degree is the number of its edges that hold its company together. A link to a chain's hub is not one. */
export function graphReport(workspace: Workspace, { limit }: ReportOptions): Section[] {
  const { connection } = workspace;
  const { records, companies } = readTotals(connection);
  const degrees = new IdTable();
  let edges = 0;
  for (const { a, b } of everyJoiningEdge(connection)) {
    for (const id of [a, b]) degrees.set(id, degrees.get(id) + 1);
    edges++;
  }
  const linked = degrees.ids().toSorted((a, b) => degrees.get(b) - degrees.get(a) || a - b);
  const all = new Int32Array(records);
  all.set(linked.map((id) => degrees.get(id)));
  const sizes = countCompaniesBySize(connection);
  return [
    summary({
      records,
      edges,
      components: companies,
      largest_component: sizes.at(-1)?.records ?? null,
      mean_degree: ratio(2 * edges, records),
      median_degree: median(all),
      top_degree: all[0] ?? null,
    }),
    section(
      "sizes",
      ["records", "components"],
      sizes.map((size) => [size.records, size.companies]),
    ),
    ranked("degrees", ["record", "name", "degree"], linked, limit, (id) => {
      const node = workspace.node(id) as Node;
      return [formatRef(node), node.values.name ?? null, degrees.get(id)];
    }),
  ];
}
