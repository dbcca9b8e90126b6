import { compareText, groupBy } from "../../base/collections.ts";
import type { FamilyMember } from "../../store/family/families.ts";

/** Each company is followed by those below it. Of sisters, those with children come first, and then by name. */
export function inTreeOrder(
  members: readonly FamilyMember[],
  nameOf: (company: number) => string,
): (FamilyMember & { readonly depth: number })[] {
  const children = groupBy(members, ({ parent }) => parent);
  const below = (parent: number | null, depth: number): (FamilyMember & { depth: number })[] =>
    (children.get(parent) ?? [])
      .map((member) => ({ ...member, depth, name: nameOf(member.company).toLowerCase() }))
      .sort((a, b) => Number(children.has(a.company)) - Number(children.has(b.company)) || compareText(b.name, a.name));
  const ordered: (FamilyMember & { depth: number })[] = [];
  const stack = below(null, 0);
  for (let member = stack.pop(); member; member = stack.pop()) {
    ordered.push(member);
    for (const child of below(member.company, member.depth + 1)) stack.push(child);
  }
  return ordered;
}
