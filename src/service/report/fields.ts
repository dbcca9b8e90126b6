// How full each field is before and after fusion, and how often sources disagree on it.
import { increment } from "../../base/collections.ts";
import { Workspace } from "../../engine/local/workspace.ts";
import { ADDRESS_FIELDS, FIELDS, type Field, LIST_SEPARATOR } from "../../model/fields.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { squash } from "../../normalize/text.ts";
import { everyGroup } from "../../store/exports.ts";
import { readTotals } from "../../store/groups.ts";
import { everyPlacedRecord } from "../../store/reports.ts";
import { ratio, type Section, section } from "./section.ts";

/** Branches rightly differ in these, so they are compared within a location. */
const OF_A_PLACE: readonly Field[] = [...ADDRESS_FIELDS, "phone"];

type Counts = Map<Field, number>;

/** Counts the groups in which two sources give a field, and those in which some two have no value in common. */
class Disagreement {
  private group = 0;
  private nodes: Node[] = [];

  constructor(
    private readonly fields: readonly Field[],
    private readonly compared: Counts,
    private readonly differing: Counts,
  ) {}

  /** The records of a group come together. */
  add(group: number, node: Node): void {
    if (group !== this.group) this.finish();
    this.group = group;
    this.nodes.push(node);
  }

  finish(): void {
    const { nodes } = this;
    this.nodes = [];
    if (nodes.every(({ source }) => source === nodes[0].source)) return;
    for (const field of this.fields) {
      const bySource = new Map<string, Set<string>>();
      for (const node of nodes)
        for (const value of comparable(node, field))
          bySource.set(node.source, (bySource.get(node.source) ?? new Set<string>()).add(value));
      const sets = [...bySource.values()];
      if (sets.length < 2) continue;
      increment(this.compared, field);
      const differs = sets.some((own, at) =>
        sets.slice(at + 1).some((other) => ![...own].some((value) => other.has(value))),
      );
      if (differs) increment(this.differing, field);
    }
  }
}

/** Other spellings of one value are no disagreement, nor are coordinates that round to the same 0.001°. */
function comparable({ values, profile }: Node, field: Field): string[] {
  const value = values[field];
  if (!value) return [];
  if (field === "name" && profile.names[0]) return [profile.names[0].key];
  if (field === "address" && profile.address) return [`${profile.address.numbers[0]} ${profile.address.street}`];
  if (field === "region") return [profile.region];
  if (field === "phone") return profile.phones.map(({ key }) => key);
  if (field === "latitude" || field === "longitude") return [Number(value).toFixed(3)];
  return value.split(LIST_SEPARATOR).map(squash);
}

export function fieldsSection({ connection, config }: Workspace): Section {
  const [inRecords, compared, differing]: Counts[] = [new Map(), new Map(), new Map()];
  const within: Record<Level, Disagreement> = {
    company: new Disagreement(
      FIELDS.filter((field) => !OF_A_PLACE.includes(field)),
      compared,
      differing,
    ),
    location: new Disagreement(OF_A_PLACE, compared, differing),
  };
  // Each record is read once, so none is worth keeping.
  const reader = new Workspace(connection, config, 1);
  for (const record of everyPlacedRecord(connection)) {
    const node = reader.node(record.id) as Node;
    for (const field in node.values) increment(inRecords, field as Field);
    for (const level of LEVELS) within[level].add(record[level], node);
  }
  const [inCompanies, inLocations] = LEVELS.map((level) => {
    within[level].finish();
    const counts: Counts = new Map();
    for (const { values } of everyGroup(connection, level))
      for (const field in values) increment(counts, field as Field);
    return counts;
  });
  const totals = readTotals(connection);
  return section(
    "fields",
    ["field", "in_records", "in_locations", "in_companies", "groups_compared", "disagreeing"],
    FIELDS.map((field) => [
      field,
      ratio(inRecords.get(field) ?? 0, totals.records),
      ratio(inLocations.get(field) ?? 0, totals.locations),
      ratio(inCompanies.get(field) ?? 0, totals.companies),
      compared.get(field) ?? 0,
      ratio(differing.get(field) ?? 0, compared.get(field) ?? 0),
    ]),
  );
}
