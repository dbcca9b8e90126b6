import type { Node } from "../model/record.ts";
import { stemsOf } from "./branch-names.ts";
import { type Candidate, elect } from "./election.ts";
import { type MainLocation, mainLocationOf, type Places } from "./main-location.ts";
import { type Offer, offersOf, polishOf, STEM_POLISH } from "./offers.ts";
import type { FusedField, Policy } from "./policy.ts";

/** Which records of a group have a say in each field, and what they offer. */
export class Ballot {
  /** Both only for a company at several places. */
  readonly main: MainLocation | undefined;
  private readonly placeOf: Places | undefined;

  constructor(
    readonly nodes: readonly Node[],
    readonly policy: Policy,
    placeOf: Places | undefined,
  ) {
    this.placeOf = placeOf && nodes.some((node) => placeOf(node) !== placeOf(nodes[0])) ? placeOf : undefined;
    this.main = this.placeOf && mainLocationOf(nodes, policy, this.placeOf);
  }

  votersFor(field: FusedField): readonly Node[] {
    return (field === "address" ? this.main?.nodes : field === "phone" ? this.main?.phones : undefined) ?? this.nodes;
  }

  /** The winner first. */
  candidatesFor(field: FusedField, voters = this.votersFor(field)): Candidate[] {
    const own = offersOf(field, voters, this.policy.level);
    const strategy = this.policy.strategies[field];
    // Any other strategy asks for one record's name as it stands.
    const placeOf = field === "name" && strategy === "majority" ? this.placeOf : undefined;
    const offers = placeOf ? withStems(own, this.nodes, placeOf) : own;
    return offers.length ? elect(offers, strategy, this.policy) : [];
  }
}

function withStems(offers: readonly Offer[], nodes: readonly Node[], placeOf: Places): Offer[] {
  const stems = stemsOf(nodes, placeOf);
  return offers.map((offer) => {
    const stem = stems.get(offer.node);
    if (!stem) return offer;
    const { text, key } = stem;
    return { ...offer, text, key, polish: polishOf(text) + STEM_POLISH, completeness: text.length, isStem: true };
  });
}
