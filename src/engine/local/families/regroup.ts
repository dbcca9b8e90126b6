import { append, compareText, groupBy, increment } from "../../../base/collections.ts";
import { IdTable } from "../../../base/integers.ts";
import { type Claim, type FamilyDecision, type FamilyInput, formFamilies } from "../../../cluster/families.ts";
import { type NamedCompany, nameFamily } from "../../../fuse/family-name.ts";
import { familyDemandOf } from "../../../model/decision.ts";
import { CLAIM_FAULTS, type ClaimStatus } from "../../../model/family.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import { readClaims, saveStatus } from "../../../store/family/claims.ts";
import { companiesInFamilies, readRelatives } from "../../../store/family/families.ts";
import type { ChangeSet } from "../resolve/change-set.ts";
import type { Workspace } from "../workspace.ts";
import { Circle } from "./circle.ts";
import { publishFamilies } from "./publish.ts";
import { reviseClaims, reviseSides, type Upheaval } from "./statements.ts";

const SEEDS_PER_CIRCLE = 5000;

interface Relative extends NamedCompany {
  readonly id: number;
  readonly kin: string;
}

/** Brings families in line with the companies. Only those that the run's changes reach are formed again. */
export async function regroupFamilies(changes: ChangeSet, upheaval: Upheaval, feed: ChangeWriter): Promise<void> {
  const { workspace } = changes.pool;
  const { connection } = workspace;
  const seeds = await upheaval.kins.relink();
  for (const company of [...(changes.related ?? []), ...companiesInFamilies(connection, upheaval.kins.touched.ids())])
    seeds.add(company);
  const before = reviseClaims(workspace, upheaval, seeds);
  reviseSides(workspace, upheaval, changes.familyDecisions, seeds);

  // With no earlier family, no two circles can claim one id, so only one need be in memory.
  const all = seeds.ids();
  const step = connection.nextId("families") === 1 ? SEEDS_PER_CIRCLE : all.length;
  const done = new IdTable();
  for (let start = 0; start < all.length; start += step) {
    const open = all.subarray(start, start + step).filter((company) => !done.has(company));
    const circle = new Circle(connection, open);
    regroupCircle(workspace, circle, before, feed);
    done.addAll(circle.companies.ids());
  }
  changes.faults = newFaults(workspace, before);
}

/** Adds to `before` the former status of each claim that it changes. */
function regroupCircle(
  workspace: Workspace,
  circle: Circle,
  before: Map<number, ClaimStatus>,
  feed: ChangeWriter,
): void {
  const { connection } = workspace;
  const relatives: Relative[] = readRelatives(connection, circle.companies.ids())
    .map(([id, kin, name, records]) => ({ id, kin, name, records }))
    .sort((a, b) => compareText(a.kin, b.kin) || a.id - b.id);
  const input = inputOf(workspace, circle, relatives);
  const { families, parents, statuses } = formFamilies(input);
  for (const [id, status] of statuses) {
    const stored = circle.claims.get(id)?.status as ClaimStatus;
    if (status === stored) continue;
    if (!before.has(id)) before.set(id, stored);
    saveStatus(connection, id, status);
  }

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
  publishFamilies(connection, formed, circle.members, feed);
}

function inputOf({ policies }: Workspace, circle: Circle, relatives: readonly Relative[]): FamilyInput {
  const positions = new Map(relatives.map(({ id }, item) => [id, item]));
  const itemOf = (company: number | null): number => positions.get(company as number) as number;
  const ties = new Map<string, number[]>();
  for (const { block, tie, a, b } of circle.links)
    for (const end of [a, b]) append(ties, `${block} ${tie}`, itemOf(end));
  const claims = [...circle.claims.values()].flatMap((claim): Claim | never[] => {
    const { id, childCompany, parentCompany, missing, rank, source, isStranger } = claim;
    const parent = parentCompany ? itemOf(parentCompany) : missing;
    if (parent === null) return [];
    return { id, child: itemOf(childCompany), parent, rank, priority: policies.company.rankOf(source), isStranger };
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
  circle: Circle,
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

function newFaults({ connection }: Workspace, before: ReadonlyMap<number, ClaimStatus>): Map<ClaimStatus, number> {
  const faults = new Map<ClaimStatus, number>();
  for (const { id, status } of before.size ? readClaims(connection, [...before.keys()]) : [])
    if (status !== before.get(id) && CLAIM_FAULTS.includes(status)) increment(faults, status);
  return faults;
}
