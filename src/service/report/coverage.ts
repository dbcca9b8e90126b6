import { compareText } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { listSources, type StoredSource } from "../../store/sources.ts";
import type { Cell } from "../../write/sheet.ts";
import { type Step, stepsOf } from "./contributions.ts";
import { fieldsSection } from "./fields.ts";
import { ratio, type Section, section } from "./section.ts";

/** Each gets a bit of a 32-bit number. */
const COMPARED_SOURCES = 30;

export function coverageReport(workspace: Workspace): Section[] {
  const sources = listSources(workspace.connection)
    .toSorted((a, b) => b.records - a.records)
    .slice(0, COMPARED_SOURCES)
    .sort((a, b) => compareText(a.name, b.name));
  const pairs = sources.flatMap((source, own) =>
    sources.flatMap((other, partner) =>
      own === partner ? [] : { source, other, at: own * sources.length + partner, found: 0, added: [] as Cell[][] },
    ),
  );
  for (const step of pairs.length ? stepsOf(workspace) : []) {
    const counts = countPartners(step, sources);
    for (const pair of pairs) {
      const gain = counts[pair.at] - pair.found;
      if (gain) pair.added.push([pair.source.name, pair.other.name, step.name, gain, ratio(gain, pair.source.records)]);
      pair.found += gain;
    }
  }
  return [
    section(
      "partners",
      ["source", "other", "records", "with_partner", "share"],
      pairs.map(({ source, other, found }) => [
        source.name,
        other.name,
        source.records,
        found,
        ratio(found, source.records),
      ]),
    ),
    section(
      "added",
      ["source", "other", "step", "records", "share"],
      pairs.flatMap(({ added }) => added),
    ),
    fieldsSection(workspace),
  ];
}

/** For each source and each other: how many of its records are in a group with one of the other's. */
function countPartners({ sources: sourceOf, partition }: Step, sources: readonly StoredSource[]): Int32Array {
  const numbers = new Map(sources.map(({ id }, number) => [id, number]));
  const present = new Int32Array(sourceOf.length);
  const counts = new Int32Array(sources.length ** 2);
  sourceOf.forEach((id, position) => {
    if (numbers.has(id)) present[partition.find(position)] |= 1 << (numbers.get(id) as number);
  });
  sourceOf.forEach((id, position) => {
    const own = numbers.get(id);
    const bits = present[partition.find(position)];
    for (let other = 0; own !== undefined && bits >> other; other++)
      counts[own * sources.length + other] += (bits >> other) & 1;
  });
  return counts;
}
