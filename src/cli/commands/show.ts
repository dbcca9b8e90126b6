import type { Command } from "commander";
import type { Provenance } from "../../fuse/provenance.ts";
import { parseId } from "../../model/group.ts";
import { namesFamily } from "../../service/family/find.ts";
import type { Family, FamilyPlace } from "../../service/family/views.ts";
import type { Company, Location } from "../../service/query/groups.ts";
import type { RecordView } from "../../service/query/views.ts";
import { type CommonFlags, command, wholeNumber, withConnection, withDatabase } from "../command.ts";
import { count, describeValues, number, shorten, table } from "../terminal.ts";

const SHOWN_LOSERS = 3;

export function showCommand(): Command {
  return command("show", "show a company, a location, a family or a record")
    .argument("<id>", "C12, L12, F12 or source:key")
    .option("--limit <number>", "how many locations, records or companies to list", wholeNumber, 20)
    .action(async (id: string, flags: CommonFlags & { limit: number }) => {
      const level = parseId(id)?.level;
      if (level) await withDatabase<Company | Location>(flags, (firmgraph) => firmgraph[level](id, flags), renderGroup);
      else if (await withConnection(flags, (connection) => namesFamily(connection, id)))
        await withDatabase(flags, (firmgraph) => firmgraph.family(id, flags), renderFamily);
      else await withDatabase(flags, (firmgraph) => firmgraph.record(id), renderRecord);
    });
}

function renderGroup(group: Company | Location): string[] {
  const { id, name, redirectedFrom, recordCount, records, fusedFrom } = group;
  const size = "locations" in group ? count(group.locationCount, "location") : `a location of ${group.companyId}`;
  return [
    ...(redirectedFrom ? [`${redirectedFrom} was merged into ${id}.`] : []),
    `${id}  ${name}  (${size}, ${count(recordCount, "record")})`,
    ...("family" in group && group.family ? [describePlace(group.family)] : []),
    ...(fusedFrom < recordCount
      ? [`Its fields are fused from the ${number(fusedFrom)} most recent and complete records.`]
      : []),
    "",
    ...group.provenance.flatMap(renderField),
    ...("locations" in group
      ? list(
          "Locations",
          group.locationCount,
          group.locations.items.map((item) => [item.id, describeValues(item.fields)]),
        )
      : []),
    ...list(
      "Records",
      recordCount,
      records.items.map(({ ref, locationId, fields }) => [ref, locationId, describeValues(fields)]),
    ),
  ];
}

function describePlace({ id, name, companyCount, parentId }: FamilyPlace): string {
  return `In the family ${id}, ${name}, of ${count(companyCount, "company")}.${parentId ? ` Its parent is ${parentId}.` : ""}`;
}

function renderFamily({ id, name, redirectedFrom, companyCount, recordCount, companies }: Family): string[] {
  const rows = companies.items.map((company) => [
    `${"  ".repeat(Math.min(company.depth, 10))}${company.id}`,
    shorten(company.name, 50),
    shorten(company.reason, 90),
  ]);
  return [
    ...(redirectedFrom ? [`${redirectedFrom} was merged into ${id}.`] : []),
    `${id}  ${name}  (${count(companyCount, "company")}, ${count(recordCount, "record")})`,
    ...list("Companies", companyCount, rows),
  ];
}

function renderField({ field, value, record, reason, losers }: Provenance): string[] {
  const indent = " ".repeat(22);
  const lost = losers.slice(0, SHOWN_LOSERS).map((loser) => `${shorten(loser.value, 40)} (${loser.record})`);
  return [
    `${field.padEnd(19)} ${shorten(value, 100)}`,
    `${indent}${record ? `from ${record}: ` : ""}${reason}`,
    ...(lost.length ? [`${indent}over ${lost.join("; ")}${losers.length > lost.length ? "; and others" : ""}`] : []),
  ];
}

function list(title: string, total: number, rows: readonly string[][]): string[] {
  return [
    "",
    title,
    ...table(rows, "  "),
    ...(total > rows.length ? [`  and ${number(total - rows.length)} more`] : []),
  ];
}

function renderRecord({ ref, companyId, locationId, fields, raw }: RecordView): string[] {
  const rows = (values: object): string[] =>
    table(
      Object.entries(values).flatMap(([name, value]) => (value ? [[name, shorten(value, 120)]] : [])),
      "  ",
    );
  return [
    `${ref}  (company ${companyId}, location ${locationId})`,
    "",
    "As cleaned",
    ...rows(fields),
    "",
    "As read",
    ...rows(raw),
  ];
}
