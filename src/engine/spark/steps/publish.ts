// Companies and locations get their ids and a person's values, and become rows.

import { append } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { type Override, withOverrides } from "../../../fuse/fuse.ts";
import { explainFusion } from "../../../fuse/provenance.ts";
import type { Field, Values } from "../../../model/fields.ts";
import type { Level } from "../../../model/group.ts";
import { unpackValues } from "../../../model/packing.ts";
import { NOBODY } from "../../steps/mentions.ts";
import { companyRow, locationRow, membershipRow, provenanceRow } from "../../steps/tables.ts";
import { CLAIMS, KEPT, ROWS, type ShortIdHistories } from "../channels.ts";
import { COMPANIES, type FusedGroup, LOCATIONS, type Member } from "../groups.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { placeOf, received } from "../wire-node.ts";
import { sendFacts } from "./claims.ts";
import { RelativeSender } from "./families.ts";
import { INHERITED_IDS, idHistoryAmong, named } from "./ids.ts";

export interface Naming {
  readonly firstIds: readonly number[];
  /** Each decision that sets a field at this level, in order, with the handle of the group that it holds for. */
  readonly targets: readonly (readonly [decision: number, handle: number])[];
}

/** To the partitions that have its locations: a company's handle, or one of its signatures, its id, and the old ids that it got. */
const COMPANY_IDS = channel<[company: number | string, id: number, inherited: number[]]>("company-ids");

/** Returns the function that gives a group's final values, and writes their provenance if that is wanted. */
function finisher(
  task: Task,
  level: Level,
  { targets }: Naming,
): (group: FusedGroup, company: number, location: number | null) => Values {
  const { context, out, partition } = task;
  const byHandle = new Map<number, Override[]>();
  for (const [decision, handle] of targets) {
    const { author, field, value, along } = context.decision(decision);
    append(byHandle, handle, { decision, author, field: field as Field, value: value as string, along });
  }
  return ({ handle, fields, sample }, company, location) => {
    const overrides = byHandle.get(handle) ?? [];
    const nodes = sample?.map((wire) => received(context, wire));
    for (const entry of nodes ? explainFusion(nodes, context.policies[level], overrides, placeOf) : [])
      out.send(ROWS.provenance, partition, provenanceRow(company, location, entry));
    return unpackValues(withOverrides(fields, overrides));
  };
}

/** Reports how many joins it has made. */
export const nameCompanies: Step<Naming, number> = {
  name: "name-companies",
  reads: [INHERITED_IDS],
  takes: [COMPANIES],
  run(task, naming) {
    const { inbox, out, partition } = task;
    const finish = finisher(task, "company", naming);
    const relatives = new RelativeSender(task);
    for (const [id, company, inherited] of named(task, "company", inbox.all(COMPANIES), naming.firstIds)) {
      const { handle, tally, companyProfile, parts } = company;
      const values = finish(company, id, null);
      out.send(
        ROWS.companies,
        partition,
        companyRow({ id, values, records: tally.records, locations: tally.locations }),
      );
      if (!parts) out.send(COMPANY_IDS, partition, [handle, id, inherited]);
      for (const [signature, holders] of parts ?? [])
        for (const holder of holders) out.send(COMPANY_IDS, holder, [signature, id, inherited]);
      relatives.send({ id, companyProfile, name: values.name ?? "", records: tally.records }, tally);
    }
    return relatives.joins;
  },
};

export const nameLocations: Step<Naming> = {
  name: "name-locations",
  takes: [LOCATIONS, COMPANY_IDS, INHERITED_IDS],
  run(task, naming) {
    const { inbox, out, partition } = task;
    const finish = finisher(task, "location", naming);
    const companyIds = new Map(inbox.all(COMPANY_IDS).map(([company, ...ids]) => [company, ids]));
    const told = new Set<string>();
    for (const [id, location, inherited] of named(task, "location", inbox.all(LOCATIONS), naming.firstIds)) {
      const [company, ofCompany] = companyIds.get(location.company) as [number, number[]];
      const values = finish(location, company, id);
      out.send(ROWS.locations, partition, locationRow({ id, company, values, records: location.tally.records }));
      const signature = typeof location.company === "string" ? location.company : "";
      for (const member of location.members) {
        const [inCompany, inLocation] = member[4] || [[], []];
        const idHistories: ShortIdHistories = [
          idHistoryAmong(task, company, ofCompany, inCompany),
          idHistoryAmong(task, id, inherited, inLocation),
        ];
        publishMember(task, member, { company, location: id, signature, idHistories }, told);
      }
    }
  },
};

function publishMember(
  task: Task,
  [number, layout, key, marks, , mentions]: Member,
  {
    company,
    location,
    signature,
    idHistories,
  }: { company: number; location: number; signature: string; idHistories: ShortIdHistories },
  told: Set<string>,
): void {
  const { context, out, partition } = task;
  const { source } = context.readings[layout];
  out.send(ROWS.membership, partition, membershipRow({ source, key, company, location }));
  out.send(KEPT.members, partition, [source, key, company, location, marks, number, signature, idHistories]);
  if (!mentions) return;
  const { numbers, parent, namesItself = false } = mentions;
  sendFacts(task, { source, key, company, numbers }, told);
  if (parent)
    out.send(CLAIMS, hashText(key), { source, child: NOBODY, parent, rank: 0, own: { company, namesItself } });
}
