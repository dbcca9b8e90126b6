// Rows become records: each gets its key, the ids that it had before, and its normal form.

import { groupBy } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { parseIdHistory } from "../../../cluster/lasting-ids.ts";
import { NameSample, type SampledName } from "../../../match/habits.ts";
import { valueDecisionsIn } from "../../../model/decision-file.ts";
import { formatRef } from "../../../model/record.ts";
import { normalizeRecord } from "../../../normalize/record.ts";
import { ValueRules } from "../../../normalize/value-rules.ts";
import { type RelationColumns, relationColumns } from "../../../read/relations.ts";
import { isOtherBusiness, marksOf, shareMark } from "../../steps/marks.ts";
import { contentOfRelation, relationIn } from "../../steps/mentions.ts";
import { contentKeyOf, RowKeys, stemOfKey } from "../../steps/row-identity.ts";
import { resolverStamp } from "../../steps/stamp.ts";
import { rejectRow } from "../../steps/tables.ts";
import { CLAIMS, DETAILS, type FormerMember, KEPT, NODES, ROWS, type ShortIdHistories } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { type Former, toWire } from "../wire-node.ts";
import { PARSED_ROWS } from "./parse.ts";

/** How to read the rows that one portion gave. */
export interface Placed {
  readonly source: string;
  readonly label: string;
  /** The number of its layout, or the header of a table of relations. */
  readonly layout: number | readonly string[];
  /** Where each column is among the portion's own, unless they are the same. */
  readonly positions?: readonly number[];
  /** The number of its first row in the whole job, and how many lines of its file came before. */
  readonly firstNumber: number;
  readonly linesBefore: number;
}

type KeyedRow = [
  number: number,
  layout: number,
  contentHash: number,
  cells: readonly string[],
  table: number,
  line: number,
];

/** Several may have one key, which each but the last has given up to another business. */
type Earlier = [...FormerMember, wasAbsent: 0 | 1, idHistories?: ShortIdHistories];

/** Both go to `addressOfKey`. */
const KEYED_ROWS = channel<KeyedRow>("keyed");
export const FORMER_MEMBERS = channel<Earlier>("former-members");

export function addressOfKey(source: string, key: string): number {
  return hashText(stemOfKey(key), hashText(source) | 0);
}

function reject({ out, partition }: Task, { source, label }: Placed, line: number, cause: string, text: string): void {
  const fault = { source, file: label, line, cause, text };
  out.send(KEPT.rejects, partition, fault);
  out.send(ROWS.rejects, partition, rejectRow(fault));
}

export const identify: Step<Record<number, Placed>, { rejects: number; relations: number }> = {
  name: "identify",
  takes: [PARSED_ROWS],
  run(task, tables) {
    const { context, inbox, out } = task;
    const counts = { rejects: 0, relations: 0 };
    for (const [table, first, rows] of inbox.each(PARSED_ROWS)) {
      const placed = tables[table];
      if (!placed) continue;
      const { source, layout, positions } = placed;
      const ends = typeof layout === "number" ? undefined : relationColumns(layout);
      rows.forEach(([ownLine, own, text], at) => {
        const line = ownLine + placed.linesBefore;
        const cells = typeof own === "string" || !positions ? own : positions.map((position) => own[position] ?? "");
        if (typeof cells !== "string" && typeof layout === "number") {
          const { keyColumn, hash } = context.readings[layout];
          const contentHash = hash(cells);
          const key = (keyColumn !== undefined && cells[keyColumn].trim()) || contentKeyOf(contentHash);
          const row: KeyedRow = [placed.firstNumber + first + at, layout, contentHash, cells, table, line];
          out.send(KEYED_ROWS, addressOfKey(source, key), row);
          return;
        }
        const relation = typeof cells === "string" ? cells : relationIn(ends as RelationColumns, cells);
        if (typeof relation === "string") reject(task, placed, line, relation, text ?? JSON.stringify(cells));
        else if (relation) out.send(CLAIMS, hashText(contentOfRelation(relation)), { ...relation, source });
        if (relation) counts[typeof relation === "string" ? "rejects" : "relations"]++;
      });
    }
    return counts;
  },
};

export interface Normalising {
  readonly records: number;
  readonly rejects: number;
  readonly hasParents: boolean;
  /** Those of the given references that are of a record. */
  readonly found: readonly string[];
  /** For each source: how many of its records the task had, and the sample of their names. */
  readonly samples: readonly (readonly [source: string, records: number, names: readonly SampledName[]])[];
  readonly stamp: string;
}

export const normalise: Step<{ tables: Record<number, Placed>; sought: string[] }, Normalising> = {
  name: "normalise",
  takes: [KEYED_ROWS, FORMER_MEMBERS],
  run(task, { tables, sought }) {
    const { context, inbox, out, partition, partitions } = task;
    const { config } = context.setup;
    const formers = groupBy(
      inbox.all(FORMER_MEMBERS).sort((a, b) => a[5] - b[5]),
      ([source, key]) => formatRef({ source, key }),
    );
    const keysOf = new Map(context.readings.map(({ source }) => [source, new RowKeys()]));
    const samples = new Map(context.readings.map(({ source }) => [source, new NameSample()]));
    const valueRules = new ValueRules(valueDecisionsIn(context.setup.decisions));
    const wanted = new Set(sought);
    const report = { records: 0, rejects: 0, hasParents: false, found: [] as string[], stamp: resolverStamp(config) };
    for (const [number, layout, contentHash, cells, table, line] of inbox.all(KEYED_ROWS).sort((a, b) => a[0] - b[0])) {
      const reading = context.readings[layout];
      const { source, keyColumn } = reading;
      const keys = keysOf.get(source) as RowKeys;
      const id = keyColumn === undefined ? "" : cells[keyColumn].trim();
      const fault = keys.faultOf(id, reading.isKeyStrict);
      report[fault ? "rejects" : "records"]++;
      if (fault) {
        reject(task, tables[table], line, fault, JSON.stringify(cells));
        continue;
      }
      const key = keys.take(id || contentKeyOf(contentHash));
      const ref = formatRef({ source, key });
      const marks = marksOf(reading, cells);
      const earlier = formers.get(ref) ?? [];
      const at = earlier.findIndex((each) => isRecordOf(each, marks, reading.isNumbered));
      const former = at < 0 ? undefined : formerOf(earlier.splice(at, 1)[0]);
      const record = normalizeRecord(cells, reading, config.match.keys, "", valueRules);
      const [node, details] = toWire({ number, layout, key, contentHash, marks, former }, record, partitions);
      out.send(NODES, node[0], node);
      out.send(DETAILS, node[0], [node[0], ...details]);
      out.send(KEPT.records, partition, [number, layout, key, contentHash, cells]);
      samples.get(source)?.add(record);
      report.hasParents ||= record.profile.parent !== null;
      if (wanted.has(ref)) report.found.push(ref);
    }
    for (const [source, key, company, location, marks, , idHistories] of [...formers.values()].flat())
      out.send(KEPT.tombstones, partition, [source, key, company, location, marks, idHistories]);
    return { ...report, samples: Array.from(samples, ([source, { records, names }]) => [source, records, names]) };
  },
};

/** A key that was out of use, or only numbers the rows, is more easily taken for another business's. */
function isRecordOf([, , , , oldMarks, wasAbsent]: Earlier, marks: string, isNumbered: boolean): boolean {
  return wasAbsent || isNumbered ? shareMark(oldMarks, marks) : !isOtherBusiness(oldMarks, marks);
}

function formerOf([, , company, location, , wasAbsent, idHistories]: Earlier): Former {
  return [parseIdHistory(idHistories?.[0], company), parseIdHistory(idHistories?.[1], location), wasAbsent];
}
