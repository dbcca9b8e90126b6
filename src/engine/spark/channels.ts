// The channels that pass between the files of `steps`. A record's *home* is the partition of its fingerprint, so twins
// share one. Its id is its number times the partitions, plus its home: as an address, an id leads home.

import type { EdgeStatus } from "../../model/edge.ts";
import type { AnyLevel } from "../../model/group.ts";
import type { Relation, Stated } from "../steps/mentions.ts";
import { type Cell, TABLES, type TableName } from "../steps/tables.ts";
import { type Channel, channel, numberChannel } from "./mail.ts";
import type { Details, WireNode } from "./wire-node.ts";

/** Both at its home: what is compared of a record, and the rest, which only the steps that group need. */
export const NODES = channel<WireNode>("nodes");
export const DETAILS = channel<[id: number, ...Details]>("details");
/** At its home, for each record that has some: its id, how many, and then each key that has a grade, with that grade. */
export const GRADES = numberChannel("grades");
/** Two things that must be handled in one partition. See components.ts. */
export const JOINS = numberChannel("joins");

export type WireEdge = [a: number, b: number, company: number, location: number, tie: string, evidence: string];

/** To the hash of its content. */
export const CLAIMS = channel<Stated>("claims");

export const ROWS = Object.fromEntries(
  [...Object.keys(TABLES), "redirects"].map((name) => [name, channel(`table-${name}`)]),
) as Record<TableName | "redirects", Channel<Cell[]>>;

/** These are kept in the output, so a change to one needs a new `MANIFEST_VERSION`. Records are named by their numbers. */
export const KEPT = {
  records:
    channel<[number: number, layout: number, key: string, contentHash: number, cells: readonly string[]]>("records"),
  members: channel<[...FormerMember, number: number, signature: string, idHistories?: ShortIdHistories]>("members"),
  /** Records that an earlier run had and this one lacks. */
  // Released outputs have it under this name.
  tombstones: channel<[...FormerMember, idHistories?: ShortIdHistories]>("absentees"),
  edges: channel<[...WireEdge, company: EdgeStatus, location: EdgeStatus]>("edges"),
  relations: channel<[source: string, relation: Relation]>("relations"),
  rejects: channel<{ source: string; file: string; line: number; cause: string; text: string }>("rejects"),
  families: channel<[id: number, name: string, members: [company: number, parent: number | null][]]>("families"),
  /** The family id histories of companies that did not begin in their families, or are in none now. Outputs of earlier releases lack it. */
  idHistories: channel<[company: number, idHistory: string]>("family-id-histories"),
  retired: channel<Retired>("retired"),
};

export type FormerMember = [source: string, key: string, company: number, location: number, marks: string];
/** As `shortIdHistory` gives them. Outputs of earlier releases lack them. */
export type ShortIdHistories = [company: string | null, location: string | null];
export type Retired = [level: AnyLevel, id: number, successor: number | null];
