// A company at several places takes its address and its phone from one of them.
import { groupBy } from "../base/collections.ts";
import { AT } from "../model/fields.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { elect } from "./election.ts";
import { offersOf } from "./offers.ts";
import type { Policy } from "./policy.ts";

/** Gives a number that is equal for the records of one location. */
export type Places = (node: Node) => number;

export interface MainLocation {
  readonly nodes: readonly Node[];
  /** What set it before the next best. Under "address", it has the address that the strategy picks among them all. */
  readonly ground: "records" | "phone" | "address";
  /** The records whose phones the company may take. */
  readonly phones: readonly Node[];
}

const hasPhone = ({ fields }: Node): boolean => fields[AT.phone] !== "";

/** Nothing if no record says where it is. */
export function mainLocationOf(nodes: readonly Node[], policy: Policy, placeOf: Places): MainLocation | undefined {
  const strategy = policy.strategies.address;
  const offers = offersOf("address", nodes, "company");
  if (!offers.length) return undefined;
  const candidates = elect(offers, strategy, policy);
  const byPlace = groupBy(nodes, placeOf);
  const [{ best }] = candidates;
  const others =
    strategy !== "majority"
      ? []
      : candidates.flatMap((each) => each.offers.toSorted((a, b) => compareNodes(a.node, b.node)));
  const rivals = new Set([best, ...others].flatMap(({ node, tier }) => (tier === best.tier ? placeOf(node) : [])));
  const [main, next] = Array.from(rivals, (place) => byPlace.get(place) as Node[]).sort(
    (a, b) => b.length - a.length || Number(b.some(hasPhone)) - Number(a.some(hasPhone)),
  );
  const ground =
    next && main.length > next.length
      ? "records"
      : next && main.some(hasPhone) !== next.some(hasPhone)
        ? "phone"
        : "address";
  return { nodes: main, ground, phones: phonesFor(main, [...byPlace.values()], policy) };
}

/** A record with no street, in no other town, speaks of the company and not of another of its places. */
function phonesFor(main: readonly Node[], locations: readonly (readonly Node[])[], policy: Policy): readonly Node[] {
  if (policy.isPhoneChosen) return locations.flat();
  if (policy.strategies.phone === "majority" && main.some(hasPhone)) return main;
  const isNear = ({ profile: { address, city, country, latitude } }: Node): boolean =>
    !address &&
    Number.isNaN(latitude) &&
    main.every(
      ({ profile: own }) =>
        (!city || !own.city || city.key === own.city.key) && (!country || !own.country || country === own.country),
    );
  return locations.flatMap((location) => (location === main || location.every(isNear) ? location : []));
}
