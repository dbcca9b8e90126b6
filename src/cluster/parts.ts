// A chain is a company of thousands of clusters that share hubs. Clusters with the same hubs that the same decisions
// took out always end up together, so they are handled as one part: a change to one store never reads the others.
import { compareText, memoize } from "../base/collections.ts";
import { compareNodes, formatRef, type Node } from "../model/record.ts";
import { componentsOf, type Join } from "./components.ts";

export interface Signature {
  readonly hubs: readonly string[];
  /** The company splits whose side 0 the part holds. */
  readonly exits: readonly number[];
  /** Its rows, each as `source:key`, of sources in which each row is a different company. */
  readonly rows: readonly string[];
}

export interface HubSource {
  hubsOf(node: Node): readonly string[];
  /** The hubs that no other may displace: those of decisive rules, and all of a record that a person has merged. */
  firmHubsOf(node: Node): readonly string[];
  /** The key of the record's name, without the name of its town. */
  brandOf(node: Node): string;
}

/**
 * A cluster takes the hubs of one business only. Two chains can share a building and a phone, and one such
 * mistake must not fuse them whole.
 */
export function hubsOfCluster(nodes: readonly Node[], source: HubSource): readonly string[] {
  if (nodes.length === 1) return source.hubsOf(nodes[0]);
  const linked = nodes.filter((node) => source.hubsOf(node).length).sort(compareNodes);
  if (!linked.length) return [];
  const brand = source.brandOf(linked[0]);
  // "CVS" and "CVS Pharmacy" are one business. "Dollar Tree" and "Family Dollar" are two.
  const isAlike = (other: string): boolean =>
    brand && other ? brand.startsWith(other) || other.startsWith(brand) : brand === other;
  const hubs = new Set<string>();
  for (const node of linked)
    for (const hub of isAlike(source.brandOf(node)) ? source.hubsOf(node) : source.firmHubsOf(node)) hubs.add(hub);
  return [...hubs];
}

export function formatSignature({ hubs, exits, rows }: Signature): string {
  return JSON.stringify(rows.length ? [hubs.toSorted(), exits, rows.toSorted()] : [hubs.toSorted(), exits]);
}

const signatureOfLines = memoize((hubs) => formatSignature({ hubs: hubs.split("\n"), exits: [], rows: [] }), 2048);

/** The signature that a record with these hubs has as a cluster by itself, or "" if it has none. */
export function plainSignature(hubs: readonly string[], node: Node, uniqueSources: ReadonlySet<string>): string {
  if (!hubs.length) return "";
  if (uniqueSources.has(node.source)) return formatSignature({ hubs, exits: [], rows: [formatRef(node)] });
  return signatureOfLines(hubs.length > 1 ? hubs.join("\n") : hubs[0]);
}

export function parseSignature(text: string): Signature {
  const [hubs, exits, rows = []] = JSON.parse(text);
  return { hubs, exits, rows };
}

/**
 * Joins parts that share a hub, unless a decision or a unique source separates them, and returns the parts of each company.
 * `stayedIn` tells whether any of some parts holds a record of side 1 of a decision.
 */
export function joinParts<P extends { readonly signature: string }>(
  unordered: readonly P[],
  stayedIn: (parts: readonly P[], decision: number) => boolean,
): P[][] {
  // Parts that were split out come last, so that a hub stays with those that remained.
  const entries = unordered
    .map((part) => ({ part, ...parseSignature(part.signature) }))
    .sort((a, b) => a.exits.length - b.exits.length || compareText(a.part.signature, b.part.signature));
  const groups = entries.map(({ part, exits, rows }, item) => ({
    items: [item],
    parts: [part],
    exits: [...exits],
    sources: rows.map((row) => row.slice(0, row.indexOf(":"))),
  }));
  const firstHolders = new Map<string, number>();
  const joins: Join[] = [];
  entries.forEach(({ hubs }, item) => {
    for (const hub of hubs) {
      const holder = firstHolders.get(hub) ?? item;
      firstHolders.set(hub, holder);
      const [kept, joining] = [groups[holder], groups[item]];
      if (kept === joining || joining.sources.some((source) => kept.sources.includes(source))) continue;
      if (joining.exits.some((exit) => stayedIn(kept.parts, exit))) continue;
      if (kept.exits.some((exit) => stayedIn(joining.parts, exit))) continue;
      const [larger, smaller] = kept.items.length >= joining.items.length ? [kept, joining] : [joining, kept];
      for (const moved of smaller.items) {
        groups[moved] = larger;
        larger.items.push(moved);
        larger.parts.push(entries[moved].part);
        larger.exits.push(...entries[moved].exits);
      }
      larger.sources.push(...smaller.sources);
      joins.push({ a: holder, b: item });
    }
  });
  return componentsOf(entries.length, joins).map((items) => items.map((item) => entries[item].part));
}
