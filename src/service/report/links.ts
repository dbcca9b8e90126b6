import { compareText } from "../../base/collections.ts";
import { distribute, IntList, listAt, TextTable } from "../../base/integers.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { everyLink } from "../../store/activity.ts";
import { chooseTable, companyCells } from "./attached.ts";
import { median, type ReportOptions, ranked, ratio, type Section, summary } from "./section.ts";

/** A link that is listed twice counts once, and one from a node to itself not at all. */
export function linksReport({ connection }: Workspace, { limit, table }: ReportOptions): Section[] {
  const attachment = chooseTable(connection, "links", table);
  const [names, tails, heads] = [new TextTable(), new IntList(), new IntList()];
  for (const [from, to] of everyLink(connection, attachment)) {
    if (from === to) continue;
    tails.push(names.numberOf(String(from)) - 1);
    heads.push(names.numberOf(String(to)) - 1);
  }
  const nodes = names.texts.slice(1);
  const byTail = distribute(tails.length, nodes.length, (link) => tails.at(link));
  const [incoming, outgoing] = [new Int32Array(nodes.length), new Int32Array(nodes.length)];
  const lastTail = new Int32Array(nodes.length).fill(-1);
  let links = 0;
  for (let tail = 0; tail < nodes.length; tail++) {
    for (const link of listAt(byTail, tail)) {
      const head = heads.at(link);
      if (lastTail[head] === tail) continue;
      lastTail[head] = tail;
      outgoing[tail]++;
      incoming[head]++;
      links++;
    }
  }

  const isOfCompanies = attachment.source !== null;
  const top = (name: string, degrees: Int32Array): Section =>
    ranked(
      name,
      [...(isOfCompanies ? ["company_id", "name"] : ["node"]), "degree"],
      [...nodes.keys()]
        .filter((node) => degrees[node])
        .sort((a, b) => degrees[b] - degrees[a] || compareText(nodes[a], nodes[b])),
      limit,
      (node) => [...(isOfCompanies ? companyCells(connection, Number(nodes[node])) : [nodes[node]]), degrees[node]],
    );
  const measures = (direction: string, degrees: Int32Array): [string, number | null][] => [
    [`top_${direction}_degree`, degrees.reduce((most, degree) => Math.max(most, degree), 0)],
    [`mean_${direction}_degree`, ratio(links, nodes.length)],
    [`median_${direction}_degree`, median(degrees)],
  ];
  return [
    summary({
      links,
      nodes: nodes.length,
      ...Object.fromEntries([...measures("in", incoming), ...measures("out", outgoing)]),
    }),
    top("in_degrees", incoming),
    top("out_degrees", outgoing),
  ];
}
