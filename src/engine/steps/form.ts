import { append, compareText, groupBy } from "../../base/collections.ts";
import { type Claim, type FamilyDecision, type FamilyInput, formFamilies } from "../../cluster/families.ts";
import { type NamedCompany, nameFamily } from "../../fuse/family-name.ts";
import type { Policy } from "../../fuse/policy.ts";
import { type DecisionKind, familyDemandOf } from "../../model/decision.ts";
import type { ClaimStatus, FamilyLink } from "../../model/family.ts";
import type { Meaning, Stated } from "./mentions.ts";

export interface Relative extends NamedCompany {
  readonly id: number;
  readonly companyProfile: string;
}

/** A company that holds records of one side of a decision about families. */
export interface FamilySide {
  readonly decision: number;
  readonly kind: DecisionKind;
  readonly side: 0 | 1;
  readonly company: number;
  /** How many of the side's records it holds. */
  readonly records: number;
}

export interface SettledClaim extends Omit<Meaning, "status">, Pick<Stated, "parent" | "rank" | "source"> {
  readonly isStranger: boolean;
}

/** All that connects some companies. None of it reaches a company beyond them. */
export interface Ties {
  readonly links: readonly Omit<FamilyLink, "reason">[];
  /** By their ids. */
  readonly claims: ReadonlyMap<number, SettledClaim>;
  /** By decision. */
  readonly sides: ReadonlyMap<number, readonly FamilySide[]>;
}

export interface FormedFamily {
  readonly name: string;
  readonly members: readonly { readonly company: number; readonly parent: number | null }[];
}

/** The families of some companies, and what became of each claim whose parent was found. */
export function formCircle(
  policy: Policy,
  companies: readonly Relative[],
  circle: Ties,
): { formed: FormedFamily[]; statuses: ReadonlyMap<number, ClaimStatus> } {
  const relatives = companies.toSorted((a, b) => compareText(a.companyProfile, b.companyProfile) || a.id - b.id);
  const input = inputOf(policy, circle, relatives);
  const { families, parents, statuses } = formFamilies(input);
  const headOf = headFinder(circle, relatives, input.claims, parents);
  const formed = families.map((items) => ({
    name: nameFamily(
      items.map((item) => relatives[item]),
      headOf(items),
    ),
    members: items.map((item) => ({
      company: relatives[item].id,
      parent: parents.has(item) ? relatives[parents.get(item) as number].id : null,
    })),
  }));
  return { formed, statuses };
}

function inputOf(policy: Policy, circle: Ties, relatives: readonly Relative[]): FamilyInput {
  const positions = new Map(relatives.map(({ id }, item) => [id, item]));
  const itemOf = (company: number | null): number => positions.get(company as number) as number;
  const ties = new Map<string, number[]>();
  for (const { block, tie, a, b } of circle.links)
    for (const end of [a, b]) append(ties, `${block} ${tie}`, itemOf(end));
  const claims = [...circle.claims].flatMap(([id, claim]): Claim | never[] => {
    const { childCompany, parentCompany, missing, rank, source, isStranger } = claim;
    const parent = parentCompany ? itemOf(parentCompany) : missing;
    if (parent === null) return [];
    return { id, child: itemOf(childCompany), parent, rank, priority: policy.rankOf(source), isStranger };
  });
  const decisions = [...circle.sides].map(([id, all]): FamilyDecision => {
    const ordered = all.toSorted((x, y) => y.records - x.records || itemOf(x.company) - itemOf(y.company));
    const on = (number: number): number[] =>
      ordered.flatMap(({ side, company }) => (side === number ? itemOf(company) : []));
    return { id, demand: familyDemandOf(all[0].kind), sides: [on(0), on(1)] };
  });
  return { companies: relatives.length, decisions, claims, ties: [...ties.values()].map((tie) => [...new Set(tie)]) };
}

/** Returns the function that gives the name at the top of a family: of the parent, present or missing, with the most below it. */
function headFinder(
  circle: Ties,
  relatives: readonly Relative[],
  claims: readonly Claim[],
  parents: ReadonlyMap<number, number>,
): (items: readonly number[]) => string {
  const absent = new Map<number, string>();
  for (const { id, child, parent } of claims) {
    const name = typeof parent === "string" ? circle.claims.get(id)?.parent.name : "";
    if (name && !(name > (absent.get(child) ?? name))) absent.set(child, name);
  }
  const tops = new Map<number, number>();
  const topOf = (item: number): number => {
    const path: number[] = [];
    let above = item;
    for (; !tops.has(above) && parents.has(above); above = parents.get(above) as number) path.push(above);
    const top = tops.get(above) ?? above;
    for (const below of path) tops.set(below, top);
    return top;
  };
  return (items) => {
    const heads = items.flatMap(
      (item) => absent.get(topOf(item)) ?? (parents.has(item) ? relatives[topOf(item)].name : []),
    );
    const [head] = [...groupBy(heads, (name) => name)].sort(
      ([a, x], [b, y]) => y.length - x.length || compareText(a, b),
    );
    // A few stated parents in a large family are the heads of its divisions.
    return head && (head[1].length + 1) * 2 > items.length ? head[0] : "";
  };
}
