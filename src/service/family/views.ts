import type { Workspace } from "../../engine/local/workspace.ts";
import { searchWords } from "../../engine/steps/search-text.ts";
import { parseFamilyId } from "../../model/family.ts";
import { formatId } from "../../model/group.ts";
import { squash } from "../../normalize/text.ts";
import type { Connection } from "../../store/connection.ts";
import {
  listFamilies,
  memberOf,
  membersOf,
  readCompanies,
  readFamily,
  type StoredFamily,
  searchFamilies,
  sizeOfFamily,
} from "../../store/family/families.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { toMatch } from "../../store/search.ts";
import { type Page, type PageRequest, pageByOffset } from "../query/page.ts";
import { clausesFor } from "../query/search.ts";
import { type CompanySummary, viewCompany } from "../query/views.ts";
import { familiesOfId, findFamily } from "./find.ts";
import { reasonsIn } from "./reasons.ts";
import { inTreeOrder } from "./tree.ts";

export interface FamilySummary {
  readonly id: string;
  readonly name: string;
  readonly companyCount: number;
  readonly recordCount: number;
  readonly locationCount: number;
}

export interface Relative extends CompanySummary {
  /** The company above it, where a source or a person has stated one. */
  readonly parentId: string | null;
  /** How many parents are above it. */
  readonly depth: number;
  /** What holds it in the family, in plain words. */
  readonly reason: string;
}

export interface Family extends FamilySummary {
  /** The retired id that was asked for, if it was one. */
  readonly redirectedFrom: string | null;
  /** As a tree: each company is followed by those below it. */
  readonly companies: Page<Relative>;
}

/** A company's place in its family. */
export interface FamilyPlace extends Pick<FamilySummary, "id" | "name" | "companyCount"> {
  readonly parentId: string | null;
}

export function viewFamily(connection: Connection, { id, name, companies }: StoredFamily): FamilySummary {
  const { records, locations } = sizeOfFamily(connection, id);
  return { id: formatId("family", id), name, companyCount: companies, recordCount: records, locationCount: locations };
}

export function placeInFamily(connection: Connection, company: number): FamilyPlace | null {
  const member = memberOf(connection, company);
  if (!member) return null;
  const { id, name, companies } = readFamily(connection, member.family) as StoredFamily;
  const parentId = member.parent === null ? null : formatId("company", member.parent);
  return { id: formatId("family", id), name, companyCount: companies, parentId };
}

export function getFamily(workspace: Workspace, text: string, request: PageRequest): Family {
  const { connection } = workspace;
  const family = findFamily(workspace, text);
  const members = membersOf(connection, family.id);
  const groups = new Map(
    Array.from(
      readCompanies(
        connection,
        members.map(({ company }) => company),
      ),
      (group) => [group.id, group],
    ),
  );
  const tree = inTreeOrder(members, (company) => groups.get(company)?.values.name ?? "");
  const reasonFor = reasonsIn(connection, members);
  const asked = parseFamilyId(text);
  return {
    ...viewFamily(connection, family),
    redirectedFrom: asked && asked !== family.id ? formatId("family", asked) : null,
    companies: pageByOffset(
      request,
      (offset, limit) => tree.slice(offset, offset + limit),
      ({ company, parent, depth }) => ({
        ...viewCompany(groups.get(company) as StoredGroup),
        parentId: parent === null ? null : formatId("company", parent),
        depth,
        reason: reasonFor(company),
      }),
    ),
  };
}

/** By a family's id, or words of its name or of one of its companies'. With none, families are listed, the largest first. */
export function findFamilies(
  workspace: Workspace,
  request: PageRequest & { readonly query?: string },
): Page<FamilySummary> {
  const { connection } = workspace;
  const query = request.query?.trim() ?? "";
  const clauses = query ? clausesFor(connection, query) : undefined;
  const named = familiesOfId(workspace, query);
  const words = searchWords(query).length ? query.split(/\s+/).map(squash) : [query];
  return pageByOffset(
    request,
    (offset, limit) =>
      named.length
        ? named.slice(offset)
        : query
          ? searchFamilies(connection, clauses ? toMatch(clauses) : null, words, limit, offset)
          : [...listFamilies(connection, limit, offset)],
    (family) => viewFamily(connection, family),
  );
}
