import { increment } from "../../../base/collections.ts";
import { IdTable } from "../../../base/integers.ts";
import { CLAIM_FAULTS, type ClaimStatus } from "../../../model/family.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import { readClaims, saveStatus } from "../../../store/family/claims.ts";
import { companiesInFamilies, readRelatives } from "../../../store/family/families.ts";
import { formCircle } from "../../steps/form.ts";
import type { ChangeSet } from "../resolve/change-set.ts";
import type { Workspace } from "../workspace.ts";
import { Circle } from "./circle.ts";
import { publishFamilies } from "./publish.ts";
import { type CompanyChanges, reviseClaims, reviseSides } from "./statements.ts";

const SEEDS_PER_CIRCLE = 5000;

/** Brings families in line with the companies. Only those that the run's changes reach are formed again. */
export async function regroupFamilies(
  changes: ChangeSet,
  companyChanges: CompanyChanges,
  feed: ChangeWriter,
): Promise<void> {
  const { workspace } = changes.pool;
  const { connection } = workspace;
  const seeds = await companyChanges.companyProfiles.relink();
  const hadFamilies = connection.nextId("families") > 1;
  const members = hadFamilies ? companiesInFamilies(connection, companyChanges.companyProfiles.touched.ids()) : [];
  for (const company of [...(changes.related ?? []), ...members]) seeds.add(company);
  const before = reviseClaims(workspace, companyChanges, seeds);
  reviseSides(workspace, companyChanges, changes.familyDecisions, seeds);

  // With no earlier family, no two circles can claim one id, so only one need be in memory.
  const all = seeds.ids();
  const step = hadFamilies ? all.length : SEEDS_PER_CIRCLE;
  const done = new IdTable();
  for (let start = 0; start < all.length; start += step) {
    const open = all.subarray(start, start + step).filter((company) => !done.has(company));
    const circle = new Circle(connection, open);
    regroupCircle(changes, circle, before, feed);
    done.addAll(circle.companies.ids());
  }
  changes.faults = newFaults(workspace, before);
}

/** Adds to `before` the former status of each claim that it changes. */
function regroupCircle(
  { pool: { workspace }, unmerged }: ChangeSet,
  circle: Circle,
  before: Map<number, ClaimStatus>,
  feed: ChangeWriter,
): void {
  const { connection } = workspace;
  const relatives = readRelatives(connection, circle.companies.ids()).map(([id, companyProfile, name, records]) => ({
    id,
    companyProfile,
    name,
    records,
  }));
  const { formed, statuses } = formCircle(workspace.policies.company, relatives, circle);
  for (const [id, status] of statuses) {
    const stored = circle.claims.get(id)?.status as ClaimStatus;
    if (status === stored) continue;
    if (!before.has(id)) before.set(id, stored);
    saveStatus(connection, id, status);
  }
  publishFamilies(connection, formed, circle.members, unmerged, feed);
}

function newFaults({ connection }: Workspace, before: ReadonlyMap<number, ClaimStatus>): Map<ClaimStatus, number> {
  const faults = new Map<ClaimStatus, number>();
  for (const { id, status } of before.size ? readClaims(connection, [...before.keys()]) : [])
    if (status !== before.get(id) && CLAIM_FAULTS.includes(status)) increment(faults, status);
  return faults;
}
