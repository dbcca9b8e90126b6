// A decision that says only what one in force says already.
import { familyDemandOf, isOfValues } from "../../model/decision.ts";
import type { Connection } from "../../store/connection.ts";
import { readDecision, type StoredDecision, sidesOfRecord } from "../../store/decisions.ts";
import { memberIds } from "../../store/members.ts";
import { refOfRecord } from "../../store/records.ts";
import type { Proposal } from "./proposals.ts";

/** The latest decision about the proposal's records, if it makes the same demand of them all. */
export function repeatedDecision(connection: Connection, proposal: Proposal): number | undefined {
  const { kind, level, together, apart, restOf, sides, obstacles } = proposal;
  if (kind === "set" || isOfValues(kind) || obstacles?.length || proposal.awaited) return undefined;
  const rest = restOf && apart ? memberIds(connection, apart, restOf, sides[0].length + 1) : [];
  const records = [sides[0], [...sides[1], ...rest.filter((id) => !sides[0].includes(id))]];
  const sidesOf = (record: number): Map<number, number> => sidesOfRecord(connection, refOfRecord(connection, record));
  if (!records[1].length) return undefined;
  const [first, second] = records.map(([record]) => sidesOf(record));
  const id = Math.max(...[...first.keys()].filter((each) => kind === "parent" || second.has(each)));
  if (!second.has(id)) return undefined;
  const earlier = readDecision(connection, id) as StoredDecision;
  if (earlier.level !== level || earlier.together !== together || earlier.apart !== apart) return undefined;
  const demand = familyDemandOf(kind);
  if (familyDemandOf(earlier.kind) !== demand || (demand === "parent" && first.get(id) !== 0)) return undefined;
  if (demand === "together" && !apart)
    return records.flat().every((record) => sidesOf(record).has(id)) ? id : undefined;
  const own = [first.get(id), second.get(id)];
  const isSame =
    own[0] !== own[1] && records.every((side, at) => side.every((record) => sidesOf(record).get(id) === own[at]));
  return isSame ? id : undefined;
}
