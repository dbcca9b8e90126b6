// Why companies are, or are not, of one family.
import { append } from "../../base/collections.ts";
import { familyDemandOf } from "../../model/decision.ts";
import { formatId } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { readDecision, type StoredDecision } from "../../store/decisions.ts";
import { linksAt } from "../../store/family/blocks.ts";
import { claimsAt } from "../../store/family/claims.ts";
import { type FamilyMember, memberOf, membersOf } from "../../store/family/families.ts";
import { sidesAt } from "../../store/family/sides.ts";
import { readGroup } from "../../store/groups.ts";
import { relativesOf } from "./find.ts";

export interface FamilyStep {
  readonly from: string;
  readonly to: string;
  readonly text: string;
}

export interface FamilyAnswer {
  readonly together: boolean;
  /** Why, or why not, in plain words. */
  readonly reason: string;
  /** From company to company. Empty if they are apart, or one company. */
  readonly path: readonly FamilyStep[];
  /** The decisions that keep them apart. */
  readonly decisions: readonly number[];
}

/** Each company's joins, the firmest first. A join that is `stated` says it of the two by their ids. */
type Joins = Map<number, { readonly other: number; readonly text: string; readonly stated: boolean }[]>;

const MAX_PATH_STEPS = 100;
const idOf = (company: number): string => formatId("company", company);

function joinsAmong(connection: Connection, members: readonly FamilyMember[]): Joins {
  const joins: Joins = new Map();
  const bind = (a: number, b: number, text: string, stated = false): void => {
    if (a === b) return;
    append(joins, a, { other: b, text, stated });
    append(joins, b, { other: a, text, stated });
  };
  const companies = members.map(({ company }) => company);
  const parents = new Map(members.map(({ company, parent }) => [company, parent]));
  const firsts = new Map<number | string, number>();
  const firstOf = (name: number | string, company: number): number => {
    if (!firsts.has(name)) firsts.set(name, company);
    return firsts.get(name) as number;
  };
  for (const { decision, kind, company } of sidesAt(connection, companies)) {
    if (familyDemandOf(kind) === "apart" || !parents.has(company)) continue;
    const { author, summary } = readDecision(connection, decision) as StoredDecision;
    bind(firstOf(decision, company), company, `decision ${decision}, by ${author}, says that ${summary}`, true);
  }
  for (const { childCompany: child, parentCompany, parent, missing, status, source, rank } of claimsAt(
    connection,
    companies,
  )) {
    if (child === null || !parents.has(child)) continue;
    const named = parent.name || parent.id;
    if (status === "accepted" && parentCompany)
      bind(
        child,
        parentCompany,
        `the source ${source} names ${idOf(parentCompany)} as ${rank ? "a company above" : "the parent of"} ${idOf(child)}`,
        true,
      );
    else if (missing && parents.get(child) === null)
      bind(firstOf(missing, child), child, `both name "${named}" as their parent`);
  }
  for (const { a, b, reason } of linksAt(connection, companies)) bind(a, b, reason);
  return joins;
}

/** Returns the function that says what holds a company in the family. */
export function reasonsIn(connection: Connection, members: readonly FamilyMember[]): (company: number) => string {
  const joins = joinsAmong(connection, members);
  const parents = new Map(members.map(({ company, parent }) => [company, parent]));
  return (company) => {
    const all = joins.get(company) ?? [];
    const join =
      all.find(({ other }) => other === parents.get(company)) ?? all.find(({ other }) => parents.has(other)) ?? all[0];
    return !join ? "" : join.stated ? join.text : `with ${idOf(join.other)}: ${join.text}`;
  };
}

/** The decisions in force that keep any of some companies apart from any of others. */
export function partingDecisions(
  connection: Connection,
  first: readonly number[],
  second: readonly number[],
): number[] {
  const [inFirst, inSecond] = [new Set(first), new Set(second)];
  const sides = sidesAt(connection, first.length < second.length ? first : second).filter(
    ({ kind }) => familyDemandOf(kind) === "apart",
  );
  const held = new Set(
    sides.flatMap(({ decision, side, company }) => (inFirst.has(company) ? `${decision} ${side}` : [])),
  );
  const parting = sides.filter(
    ({ decision, side, company }) => inSecond.has(company) && held.has(`${decision} ${1 - side}`),
  );
  return [...new Set(parting.map(({ decision }) => decision))].sort((a, b) => a - b);
}

export function whyFamily(connection: Connection, a: number, b: number): FamilyAnswer {
  if (a === b) return { together: true, reason: "They are one company.", path: [], decisions: [] };
  const [x, y] = [memberOf(connection, a), memberOf(connection, b)];
  if (!x || x.family !== y?.family) {
    const decisions = partingDecisions(connection, relativesOf(connection, a), relativesOf(connection, b));
    return { together: false, reason: describeGap(connection, decisions, [x, y]), path: [], decisions };
  }
  const path = pathBetween(joinsAmong(connection, membersOf(connection, x.family)), a, b);
  const texts = new Set(path.map(({ text }) => text));
  const cause =
    texts.size > 0 && texts.size <= 2 ? [...texts].join(", and ") : `a chain of ${path.length} links joins them`;
  const reason = `They are two companies of one family, because ${cause}.`;
  return { together: true, reason, path: path.slice(0, MAX_PATH_STEPS), decisions: [] };
}

function describeGap(
  connection: Connection,
  decisions: readonly number[],
  members: readonly (FamilyMember | undefined)[],
): string {
  if (decisions.length) return `Decision ${decisions.join(", ")} keeps their families apart.`;
  const child = members.find((member) => member?.parent);
  if (!child) return "No stated parent joins them, and their names and contacts have too little in common.";
  const name = readGroup(connection, "company", child.parent as number)?.values.name;
  const parent = `${idOf(child.parent as number)}${name ? ` (${name})` : ""}`;
  return `The stated parent of ${idOf(child.company)} is ${parent}, which outranks anything that their names have in common.`;
}

/** The shortest, by a search outwards from `end`. */
function pathBetween(joins: Joins, start: number, end: number): FamilyStep[] {
  const next = new Map<number, { to: number; text: string }>([[end, { to: end, text: "" }]]);
  for (const to of next.keys())
    for (const { other, text } of joins.get(to) ?? []) if (!next.has(other)) next.set(other, { to, text });
  const path: FamilyStep[] = [];
  for (let from = start, step = next.get(from); step && from !== end; from = step.to, step = next.get(from))
    path.push({ from: idOf(from), to: idOf(step.to), text: step.text });
  return path;
}
