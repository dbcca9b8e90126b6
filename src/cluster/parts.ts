// A chain is a company of thousands of clusters that share hubs. Clusters with the same hubs and the same sides of
// splits always end up together, so they are handled as one part: a change to one store never reads the others.
import { compareText } from "../model/collections.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { type Bond, componentsOf } from "./components.ts";
import { isOutSide, type Label, Partition } from "./partition.ts";

export interface Signature {
  readonly hubs: readonly string[];
  readonly labels: readonly Label[];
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
  return [
    ...new Set(
      linked.flatMap((node) => (isAlike(source.brandOf(node)) ? source.hubsOf(node) : source.firmHubsOf(node))),
    ),
  ];
}

export function formatSignature({ hubs, labels }: Signature): string {
  return JSON.stringify([hubs.toSorted(), labels]);
}

export function parseSignature(text: string): Signature {
  const [hubs, labels] = JSON.parse(text);
  return { hubs, labels };
}

/** Joins parts that share a hub, unless a decision separates them. Returns the parts of each company. */
export function joinParts<P extends { readonly signature: string }>(unordered: readonly P[]): P[][] {
  // Parts that were split out come last, so that a hub stays with those that remained.
  const parts = unordered
    .map((part) => ({ part, ...parseSignature(part.signature) }))
    .map((entry) => ({ ...entry, exits: entry.labels.filter(isOutSide).length }))
    .sort((a, b) => a.exits - b.exits || compareText(a.part.signature, b.part.signature));
  const partition = new Partition(parts.length);
  const firstHolders = new Map<string, number>();
  const bonds: Bond[] = [];
  parts.forEach(({ hubs, labels }, item) => {
    for (const label of labels) partition.label(item, label);
    for (const hub of hubs) {
      const holder = firstHolders.get(hub);
      if (holder === undefined) firstHolders.set(hub, item);
      else if (!partition.areSeparated(holder, item)) {
        partition.join(holder, item);
        bonds.push([holder, item]);
      }
    }
  });
  return componentsOf(parts.length, bonds).map((items) => items.map((item) => parts[item].part));
}
