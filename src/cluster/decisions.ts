import { append } from "../base/collections.ts";
import { isBoundAt, type Role } from "../model/decision.ts";
import type { Level } from "../model/group.ts";
import { labelOf, type Partition } from "./partition.ts";

export interface Joiner {
  readonly partition: Partition;
  /** Joins two items unless they may not be, and says whether they are now together. */
  bind(a: number, b: number): boolean;
}

/**
 * Applies decisions before any edge. The latest goes first, so an earlier one that it supersedes still holds
 * wherever the two do not clash, and holds in full again once the later one is undone.
 */
export function applyDecisions(level: Level, roles: readonly (readonly Role[])[], joiner: Joiner): void {
  const byDecision = new Map<number, { item: number; role: Role }[]>();
  roles.forEach((list, item) => {
    for (const role of list) append(byDecision, role.decision, { item, role });
  });
  for (const [decision, parts] of [...byDecision].sort((a, b) => b[0] - a[0])) {
    if (parts[0].role.apart === level) labelSides(decision, parts, joiner.partition);
    const anchors: number[] = [];
    for (const { item, role } of parts) {
      if (isBoundAt(role, level) && !anchors.some((anchor) => joiner.bind(anchor, item))) anchors.push(item);
    }
  }
}

/** A group that a later merge has given both sides takes neither. */
function labelSides(decision: number, parts: readonly { item: number; role: Role }[], partition: Partition): void {
  const roots = [0, 1].map(
    (side) => new Set(parts.flatMap(({ item, role }) => (role.side === side ? partition.find(item) : []))),
  );
  for (const side of [0, 1]) {
    for (const root of roots[side]) if (!roots[1 - side].has(root)) partition.label(root, labelOf(decision, side));
  }
}
