export function parseFamilyId(text: string): number | undefined {
  return /^F[1-9]\d{0,14}$/i.test(text) ? Number(text.slice(1)) : undefined;
}

/** What the rules found between two companies of one block. */
export interface FamilyLink {
  readonly block: number;
  /** The links of a block that connect the same companies have one number. It is 0 for a link that is in doubt. */
  readonly tie: number;
  readonly a: number;
  readonly b: number;
  readonly reason: string;
}

/** A company as a source names it: by a record's key or a registration number, by a name, or by both. */
export interface Mention {
  readonly id: string;
  readonly name: string;
}

/** 0 names the direct parent. 1 names one further up, or a fund's manager, which is the parent only for want of another. */
export type ClaimRank = 0 | 1;

/** What became of a source's statement that one company is another's parent. */
export const CLAIM_STATUSES = {
  new: "it is not looked at yet",
  accepted: "it holds",
  self: "it names the company itself, as the top of a group often does",
  unknown_child: "the child is not in the database",
  missing_parent: "the parent is missing from the database",
  ambiguous: "several companies fit the name or id",
  same_company: "parent and child are one company",
  disagrees: "sources disagree, and another parent has more support",
  cycle: "the parents form a cycle",
  overruled: "a decision says otherwise",
} as const;
export type ClaimStatus = keyof typeof CLAIM_STATUSES;

/** Those that a person should hear of. */
export const CLAIM_FAULTS: readonly ClaimStatus[] = [
  "missing_parent",
  "ambiguous",
  "same_company",
  "disagrees",
  "cycle",
];
