// The few things that logic forbids, whatever the score. A person's decision is the other, and is applied in grouping.
import type { Level } from "../model/group.ts";
import type { Pair } from "./pair.ts";
import { compareBranches, haveRivalNumbers } from "./registrations.ts";
import type { Subject } from "./subject.ts";

export interface Ban {
  readonly rule: string;
  readonly finding: string;
  /** What is not one company is not one location either. */
  readonly level: Level;
  applies(pair: Pair, uniqueSources: ReadonlySet<string>): boolean;
}

export const UNIQUE_ROWS: Ban = {
  rule: "source",
  finding: "source.unique",
  level: "company",
  applies: ({ a: { node: x }, b: { node: y } }, unique) =>
    unique.size > 0 && x.source === y.source && unique.has(x.source) && x.key !== y.key,
};

/** One such edge would join all the stores of both. */
export const TWO_CHAINS: Ban = {
  rule: "name",
  finding: "name.chains",
  level: "company",
  applies: ({ names, sharesNumber, domain }) =>
    !!names?.less.ownWords && !sharesNumber && !domain.value && names.less.name.isCrowded && names.more.name.isCrowded,
};

export const BANS: readonly Ban[] = [
  UNIQUE_ROWS,
  TWO_CHAINS,
  {
    rule: "parent",
    finding: "parent.stated",
    level: "company",
    applies: ({ a, b }) => isChildOf(a, b) || isChildOf(b, a),
  },
  {
    rule: "registration_number",
    finding: "registration_number.register",
    level: "company",
    applies: (pair) => hasNumbers(pair) && !pair.sharesNumber && haveRivalNumbers(pair),
  },
  {
    rule: "name",
    finding: "name.forms",
    level: "company",
    // A company keeps its number through a change of form.
    applies: ({ names, sharesNumber }) =>
      names?.areRelated === true && !sharesNumber && (names.forms === "foreign" || names.forms === "unlike"),
  },
  {
    rule: "registration_number",
    finding: "registration_number.branch.differs",
    level: "location",
    applies: (pair) => pair.registration_number.value !== "" && compareBranches(pair) === "different",
  },
];

function hasNumbers({ registration_number: { value, differs } }: Pair): boolean {
  return differs || value !== "";
}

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
