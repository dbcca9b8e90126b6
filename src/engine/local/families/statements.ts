// Keeps the stored claims and decisions in line with the records and companies.

import { chunksOf } from "../../../base/collections.ts";
import type { IdTable } from "../../../base/integers.ts";
import type { ClaimStatus } from "../../../model/family.ts";
import type { Node } from "../../../model/record.ts";
import type { Connection } from "../../../store/connection.ts";
import {
  allClaimIds,
  claimIdsNear,
  claimIdsOfRecords,
  deleteClaims,
  hasClaims,
  insertClaim,
  readClaims,
  type Statement,
  saveNamed,
} from "../../../store/family/claims.ts";
import { familyDecisionIds, familyDecisionsNear, refreshSides } from "../../../store/family/sides.ts";
import { handlesOf, handlesOfRecord, NOBODY } from "../../steps/mentions.ts";
import type { Packed } from "../threads/packer.ts";
import type { Workspace } from "../workspace.ts";
import type { BlockChanges } from "./block-changes.ts";
import { companiesNamedBy } from "./mentions.ts";

/** What a run did to records and companies. */
export interface CompanyChanges {
  /** Every record was resolved, not only those near a change. */
  readonly isWhole: boolean;
  /** The records that are new or changed, or all of them. */
  readonly entering: readonly Packed[];
  /** The ids of the records that were updated or deleted, and a function that gives them as they were. */
  readonly removed: Int32Array;
  removedNodes(): readonly Node[];
  /** The records that were grouped again. */
  readonly reached: Int32Array;
  /** Some others changed company too. */
  readonly movedUnread: boolean;
  readonly companyProfiles: BlockChanges;
}

const CLAIMS_PER_READ = 1000;

export function addClaim(connection: Connection, statement: Statement): void {
  insertClaim(connection, statement, new Set([statement.child, statement.parent].flatMap(handlesOf)));
}

/** Adds to `seeds` the companies whose claims may have changed. Returns the status that each such claim had. */
export function reviseClaims(
  workspace: Workspace,
  companyChanges: CompanyChanges,
  seeds: IdTable,
): Map<number, ClaimStatus> {
  const { connection } = workspace;
  const { isWhole, entering, removed } = companyChanges;
  const outdated = hasClaims(connection) ? claimIdsOfRecords(connection, isWhole ? undefined : removed) : [];
  for (const company of outdated.length ? deleteClaims(connection, outdated) : []) seeds.add(company);
  for (const { layout, nodes } of entering) {
    if (!layout.mapping.parent_id && !layout.mapping.parent_name && !layout.constants.parent_name) continue;
    for (const record of nodes.ids) {
      const { parent } = (workspace.node(record) as Node).profile;
      if (parent) addClaim(connection, { sourceId: layout.sourceId, record, child: NOBODY, parent, rank: 0 });
    }
  }
  const before = new Map<number, ClaimStatus>();
  const ids = !hasClaims(connection) ? [] : isWhole ? allClaimIds(connection) : claimsNear(workspace, companyChanges);
  for (const some of chunksOf(ids, CLAIMS_PER_READ)) {
    for (const claim of readClaims(connection, some)) {
      const named = companiesNamedBy(workspace, claim);
      saveNamed(connection, claim.id, named);
      if (claim.childCompany || named.childCompany || named.status === "ambiguous") before.set(claim.id, claim.status);
      for (const company of [claim.childCompany, claim.parentCompany, named.childCompany, named.parentCompany])
        if (company) seeds.add(company);
    }
  }
  return before;
}

function claimsNear(
  workspace: Workspace,
  { reached, removedNodes, companyProfiles, movedUnread }: CompanyChanges,
): number[] {
  const nodes = [...removedNodes(), ...Array.from(reached, (id) => workspace.node(id) as Node)];
  const handles = [...nodes.flatMap(handlesOfRecord), ...companyProfiles.blocksNear];
  return claimIdsNear(
    workspace.connection,
    companyProfiles.touched.ids(),
    handles,
    movedUnread ? ["new", "ambiguous"] : ["new"],
  );
}

/** Adds to `seeds` the companies that new, undone or moved decisions name. */
export function reviseSides(
  { connection }: Workspace,
  { isWhole, companyProfiles, reached }: CompanyChanges,
  decided: ReadonlySet<number>,
  seeds: IdTable,
): void {
  const inForce = familyDecisionIds(connection);
  const near =
    isWhole || !inForce.length ? inForce : familyDecisionsNear(connection, companyProfiles.touched.ids(), reached);
  for (const decision of new Set([...decided, ...near]))
    for (const company of refreshSides(connection, decision)) seeds.add(company);
}
