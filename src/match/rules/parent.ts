import type { Rule } from "./rule.ts";
import type { Subject } from "../subject.ts";

/** A company at the top of its group is often listed as its own parent. */
function isChildOf({ profile: { parent, names }, node }: Subject, other: Subject): boolean {
  if (!parent) return false;
  if (
    node.source === other.node.source &&
    other.node.key !== node.key &&
    [parent.id, parent.name].includes(other.node.key)
  )
    return true;
  return parent.key !== "" && parent.key !== names[0]?.key && parent.key === other.profile.names[0]?.key;
}

/** A record that names another as its parent is not the same company. */
export const parentRule: Rule = {
  name: "parent",
  findings: { "parent.stated": "one names the other as its parent" },

  compare({ a, b }, report) {
    if (!isChildOf(a, b) && !isChildOf(b, a)) return;
    report.find("parent.stated");
    report.contradict("company");
  },
};
