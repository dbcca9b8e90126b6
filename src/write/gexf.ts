import type { Cell, Sheet } from "./sheet.ts";
import { escapeXml, XML_HEAD } from "./xml.ts";

const quoted = (cell: Cell): string => `"${escapeXml(String(cell ?? "")).replaceAll("\n", "&#10;")}"`;

/**
 * A graph for Gephi. The nodes' first columns are their id and label, and the edges' their source, target and
 * weight. All others become attributes.
 */
export function* gexf(nodes: Sheet, edges: Sheet): Generator<string> {
  yield `${XML_HEAD}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n<graph defaultedgetype="undirected">\n`;
  yield declare("node", nodes, 2) + declare("edge", edges, 3);
  yield "<nodes>\n";
  for (const row of nodes.rows)
    yield `<node id=${quoted(row[0])} label=${quoted(row[1])}>${attributes(row, 2)}</node>\n`;
  yield "</nodes>\n<edges>\n";
  let id = 0;
  for (const row of edges.rows)
    yield `<edge id="${id++}" source=${quoted(row[0])} target=${quoted(row[1])} weight=${quoted(row[2])}>${attributes(row, 3)}</edge>\n`;
  yield "</edges>\n</graph>\n</gexf>\n";
}

function declare(kind: string, { columns, numbers }: Sheet, first: number): string {
  const list = columns
    .slice(first)
    .map(
      (name, index) =>
        `<attribute id="${index}" title=${quoted(name)} type="${numbers?.includes(name) ? "double" : "string"}"/>`,
    );
  return `<attributes class="${kind}">${list.join("")}</attributes>\n`;
}

function attributes(row: readonly Cell[], first: number): string {
  const list = row
    .slice(first)
    .map((cell, index) => (cell === null ? "" : `<attvalue for="${index}" value=${quoted(cell)}/>`));
  return `<attvalues>${list.join("")}</attvalues>`;
}
