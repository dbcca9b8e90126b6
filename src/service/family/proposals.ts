// Turns what a person asks of families into decisions. Each company is named by a few of its records.

import { groupBy } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../../fuse/sample.ts";
import { type DecisionKind, familyDemandOf } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatId } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { memberOf, membersOf, readCompanies, type StoredFamily } from "../../store/family/families.ts";
import { sidesAt } from "../../store/family/sides.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { label, type Proposal, proposeReject } from "../correct/proposals.ts";
import { findGroup } from "../query/find.ts";
import { findFamily, namesFamily, relativesOf } from "./find.ts";
import { partingDecisions } from "./reasons.ts";

const NAMED_RECORDS = 20;
/** Of the companies that stay in a large family, the first this many are named. */
const NAMED_STAYERS = 500;
const OF_FAMILIES = { level: "family", together: null, apart: null } as const;

const usage = (message: string): FirmgraphError => new FirmgraphError("USAGE", message);

function recordsOf(connection: Connection, companies: readonly number[]): number[] {
  return companies.flatMap((id) =>
    fusedMemberIds(connection, "company", id, FUSED_RECORDS_PER_SOURCE).slice(0, NAMED_RECORDS),
  );
}

function familyLabel({ id, name }: StoredFamily): string {
  return `${formatId("family", id)} (${name.slice(0, 60)})`;
}

/** A family is stood for by the largest of its companies that has no parent, and preferably children. */
function targetOf(workspace: Workspace, text: string): { company: number; label: string } {
  const { connection } = workspace;
  if (!namesFamily(connection, text)) {
    const group = findGroup(workspace, "company", text);
    return { company: group.id, label: label("company", group) };
  }
  const family = findFamily(workspace, text);
  const members = membersOf(connection, family.id);
  const parents = new Set(members.map(({ parent }) => parent));
  const tops = [
    ...readCompanies(
      connection,
      members.flatMap(({ company, parent }) => (parent ? [] : company)),
    ),
  ];
  const [head] = tops.sort((a, b) => Number(parents.has(b.id)) - Number(parents.has(a.id)) || b.records - a.records);
  return { company: head.id, label: familyLabel(family) };
}

export function proposeJoin(workspace: Workspace, texts: readonly string[], kind: DecisionKind = "merge"): Proposal {
  const { connection } = workspace;
  const targets = texts.map((text) => targetOf(workspace, text));
  const families = [...groupBy(targets, ({ company }) => memberOf(connection, company)?.family ?? -company).values()];
  if (families.length < 2)
    throw usage(
      texts.length > 1 ? "These are of one family already. There is nothing to join." : "Name at least two to join.",
    );
  const circles = families.map(([{ company }]) => relativesOf(connection, company));
  const [first, ...others] = targets.map(({ company }) => company);
  return {
    ...OF_FAMILIES,
    kind,
    sides: [recordsOf(connection, [first]), recordsOf(connection, others)],
    summary: `${targets.map((target) => target.label).join(" and ")} are of one family`,
    obstacles: circles.flatMap((own, at) =>
      circles.slice(at + 1).flatMap((other) => partingDecisions(connection, own, other)),
    ),
  };
}

/** The companies below one that has a parent go with it. One at the top leaves alone. */
export function proposeTakeOut(workspace: Workspace, texts: readonly string[]): Proposal {
  const { connection } = workspace;
  if (!texts.length) throw usage("Name at least one company to take out.");
  const named = texts.map((text) => findGroup(workspace, "company", text));
  const family = findFamily(workspace, `C${named[0].id}`);
  const members = membersOf(connection, family.id);
  const stranger = named.find(({ id }) => !members.some(({ company }) => company === id));
  if (stranger)
    throw usage(`${label("company", stranger)} is not in ${familyLabel(family)}. Take each out of its own family.`);
  const children = groupBy(members, ({ parent }) => parent);
  const below = new Set(named.flatMap(({ id }) => (memberOf(connection, id)?.parent ? id : [])));
  for (const parent of below) for (const { company } of children.get(parent) ?? []) below.add(company);
  const leaving = new Set([...named.map(({ id }) => id), ...below]);
  const staying = members.flatMap(({ company }) => (leaving.has(company) ? [] : company));
  if (!staying.length)
    throw usage(`That is all of ${familyLabel(family)}, so nothing would be left. Take out one at a time.`);
  const joins = sidesAt(connection, [...leaving]).filter(({ kind }) => familyDemandOf(kind) !== "apart");
  const asked = new Set(named.map(({ id }) => id)).size;
  const along = leaving.size > asked ? `, with ${leaving.size - asked} below,` : "";
  const what = `${asked === 1 ? label("company", named[0]) : `${asked} companies`}${along}`;
  return {
    ...OF_FAMILIES,
    kind: "split",
    sides: [recordsOf(connection, [...leaving]), recordsOf(connection, staying.slice(0, NAMED_STAYERS))],
    summary: `${what} taken out of ${familyLabel(family)}`,
    obstacles: joins.flatMap(({ decision, company }) => (staying.includes(company) ? decision : [])),
  };
}

/** Says no to a question of whether two companies are of one family. */
export function proposeStrangers(workspace: Workspace, a: string, b: string): Proposal {
  const { connection } = workspace;
  const [x, y] = [a, b].map((text) => targetOf(workspace, text));
  if (relativesOf(connection, x.company).includes(y.company))
    throw usage(`${x.label} and ${y.label} are of one family now. Take one out with "firmgraph split --family".`);
  const sides = [x, y].map(({ company }) => recordsOf(connection, [company]));
  return { ...OF_FAMILIES, kind: "reject", sides, summary: `${x.label} and ${y.label} are not of one family` };
}

export function proposeParent(workspace: Workspace, childText: string, parentText: string): Proposal {
  const { connection } = workspace;
  const [child, parent] = [childText, parentText].map((text) => findGroup(workspace, "company", text));
  if (child.id === parent.id) throw usage(`Both are ${label("company", child)}. A company cannot be its own parent.`);
  const circles = [child, parent].map(({ id }) => relativesOf(connection, id));
  const parting = circles[0].includes(parent.id) ? [] : partingDecisions(connection, circles[0], circles[1]);
  return {
    ...OF_FAMILIES,
    kind: "parent",
    sides: [recordsOf(connection, [child.id]), recordsOf(connection, [parent.id])],
    summary: `${label("company", parent)} is the parent of ${label("company", child)}`,
    obstacles: [...parting, ...decidedDescent(connection, parent, child)],
  };
}

/** The decisions by which a company is below another, if decisions alone put it there. A source's word gives way. */
function decidedDescent(connection: Connection, below: StoredGroup, above: StoredGroup): number[] {
  const decisions: number[] = [];
  for (let company = below.id; company !== above.id; ) {
    const parent = memberOf(connection, company)?.parent;
    const sides = parent ? sidesAt(connection, [company]) : [];
    const step = sides.find((each) => each.kind === "parent" && each.side === 1 && each.company === parent);
    if (!parent || !step) return [];
    decisions.push(step.decision);
    company = parent;
  }
  return decisions;
}

/** Two companies, but of one family. It is one decision, so that one undo takes it back. */
export function proposeSameFamily(workspace: Workspace, a: string, b: string): Proposal {
  const { connection } = workspace;
  const apart = proposeReject(workspace, a, b, "company");
  const [x, y] = [a, b].map((text) => relativesOf(connection, findGroup(workspace, "company", text).id));
  return {
    ...apart,
    kind: "confirm",
    level: "family",
    summary: apart.summary.replace(/are not one company$/, "are two companies of one family"),
    obstacles: x[0] === y[0] ? [] : partingDecisions(connection, x, y),
  };
}
