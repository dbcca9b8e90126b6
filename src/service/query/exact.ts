// A query that is no name, or not today's: an id, a record's key, a contact, a number, an address or a former name.

import { groupBy } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { keyOfValue } from "../../match/candidates/value-keys.ts";
import { nameKey } from "../../match/names/vocabulary.ts";
import type { SharedField } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseId } from "../../model/group.ts";
import { parseRef } from "../../model/record.ts";
import { parseName } from "../../normalize/name.ts";
import type { Sought } from "../../normalize/shared-values.ts";
import { membersOf } from "../../store/family/families.ts";
import { companiesOfRecords, readMembership } from "../../store/members.ts";
import { findRecordId, findRecordIdsByKey } from "../../store/records.ts";
import { familiesOfId } from "../family/find.ts";
import { findGroup } from "./find.ts";
import { companiesWithValue, readingsOf } from "./values.ts";

/** What a query must look like to be read as each. */
const SHAPES: Record<SharedField, RegExp> = {
  email: /@/,
  social: /\//,
  website: /^[^\s@]+\.[^\s@]+$/,
  phone: /(\d\D{0,3}){4}/,
  registration_number: /\d\D?\d\D?\d/,
  address: /\d.*\p{L}|\p{L}.*\d/u,
};

const MOST_AT_ONE_LOCATION = 200;

/** The companies that the query names, or that have it as a value. */
export function exactHits(workspace: Workspace, query: string, country: string | undefined): number[] {
  const { connection } = workspace;
  const ref = parseRef(query);
  const named = ref && findRecordId(connection, ref);
  const records = named ? [named] : findRecordIdsByKey(connection, query);
  return [
    ...companiesOfId(workspace, query),
    ...companiesOfRecords(connection, records).map(({ company }) => company),
    ...readingsOfQuery(query, country).flatMap((value) => companiesWithValue(workspace, value)),
  ];
}

function readingsOfQuery(query: string, country: string | undefined): Sought[] {
  const fields = (Object.keys(SHAPES) as SharedField[]).filter((field) => SHAPES[field].test(query));
  return fields.flatMap((field) => [
    ...readingsOf(field, query),
    ...(country ? readingsOf(field, query, country) : []),
  ]);
}

/** For each company that has the query as a value at just one location, that location. */
export function locationHits(workspace: Workspace, query: string, country: string | undefined): Map<number, number> {
  const holders = readingsOfQuery(query, country).flatMap(({ field, compared }) => [
    ...workspace.index.holders(keyOfValue(field, compared)),
  ]);
  const members =
    holders.length > MOST_AT_ONE_LOCATION
      ? []
      : holders.flatMap((id) => readMembership(workspace.connection, id) ?? []);
  const own = [...groupBy(members, ({ company }) => company).values()].filter((all) =>
    all.every(({ location }) => location === all[0].location),
  );
  return new Map(own.map(([{ company, location }]) => [company, location]));
}

function companiesOfId(workspace: Workspace, query: string): number[] {
  try {
    if (parseId(query)) return [findGroup(workspace, "company", query).id];
    return familiesOfId(workspace, query).flatMap(({ id }) =>
      membersOf(workspace.connection, id).map(({ company }) => company),
    );
  } catch (error) {
    if (error instanceof FirmgraphError && error.code === "NOT_FOUND") return [];
    throw error;
  }
}

/** The companies with a record of that very name, whatever they are called now. */
export function hitsByRecordName(workspace: Workspace, query: string): number[] {
  const key = parseName(query)?.key;
  const found = key ? companiesOfRecords(workspace.connection, workspace.index.holders(nameKey(key))) : [];
  return found.map(({ company }) => company);
}

/** The same for every name that an alias says the query means. */
export function synonymHits(workspace: Workspace, query: string): number[] {
  return workspace.valueRules.aliases
    .synonymsOf(parseName(query)?.key ?? "")
    .flatMap(({ text }) => hitsByRecordName(workspace, text));
}
