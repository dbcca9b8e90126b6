import { IDENTIFIERS } from "../../../match/identifiers.ts";
import type { Node } from "../../../model/record.ts";
import { readBlocks, readCompanyProfile } from "../../../store/family/blocks.ts";
import { companiesWithKey, hasRecordOfSource, type Named, type StoredClaim } from "../../../store/family/claims.ts";
import { companiesOfRecords, type Membership, readMembership } from "../../../store/members.ts";
import { type Directory, isStrangerTo, MOST_NAMESAKES, meaningOf, namesItself } from "../../steps/mentions.ts";
import type { Workspace } from "../workspace.ts";

/** The stored companies that a statement names. */
export function companiesNamedBy(workspace: Workspace, claim: StoredClaim): Named {
  const { connection } = workspace;
  const { record, parent } = claim;
  const own =
    record === null
      ? undefined
      : {
          company: (readMembership(connection, record) as Membership).company,
          get namesItself() {
            return namesItself(workspace.node(record) as Node, parent);
          },
        };
  const meaning = meaningOf(directoryOf(workspace), { ...claim, own });
  const companyProfile = meaning.missing ? readCompanyProfile(connection, meaning.childCompany as number) : undefined;
  return { ...meaning, isStranger: companyProfile !== undefined && isStrangerTo(companyProfile, parent) };
}

function directoryOf({ connection, index }: Workspace): Directory {
  return {
    companiesWithKey: (key, source) => companiesWithKey(connection, key, source),
    companiesWithNumber: (number) =>
      companiesOfRecords(connection, index.holders(IDENTIFIERS.registration_number.keyOf(number))).map(
        ({ company }) => company,
      ),
    linesOfBlock: (block) => readBlocks(connection, [block], MOST_NAMESAKES + 1)[0][1].split("\n"),
    hasRecordOf: (company, source) => hasRecordOfSource(connection, company, source),
  };
}
