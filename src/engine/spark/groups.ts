// Companies and locations that are fused, and wait for their ids.

import { fuse } from "../../fuse/fuse.ts";
import { fusionSample } from "../../fuse/sample.ts";
import { companyProfileOf, packCompanyProfile } from "../../match/family/company-profile.ts";
import type { Level } from "../../model/group.ts";
import type { Stated } from "../steps/mentions.ts";
import { channel } from "./mail.ts";
import type { Task } from "./step.ts";
import { sendShares } from "./steps/ids.ts";
import type { Tally } from "./tally.ts";
import type { Former, ReceivedNode, WireNode } from "./wire-node.ts";
import { placeOf } from "./wire-node.ts";

export interface FusedGroup {
  /** Names it until it has an id, and as an address leads to where it waits. */
  readonly handle: number;
  readonly fields: string;
  readonly tally: Tally;
  /** Only if provenance is wanted: the records that it was fused from. */
  readonly sample?: readonly WireNode[];
}

export interface FusedCompany extends FusedGroup {
  readonly companyProfile: string;
  /** For a company that hubs made: each of its signatures, with the partitions that have locations of it. */
  readonly parts?: readonly (readonly [signature: string, partitions: readonly number[]])[];
}

export type Member = [
  number: number,
  layout: number,
  key: string,
  marks: string,
  former: Former | 0,
  mentions?: Mentions,
];

/** Only where some source states a parent: the record's registration numbers, and its own statement. */
export interface Mentions {
  readonly numbers: readonly string[];
  readonly parent?: Stated["parent"];
  readonly namesItself?: boolean;
}

export interface FusedLocation extends FusedGroup {
  /** Its company's handle, or else its cluster's signature. */
  readonly company: number | string;
  readonly members: readonly Member[];
}

export const COMPANIES = channel<FusedCompany>("companies");
export const LOCATIONS = channel<FusedLocation>("locations");

/** A group's claim to the value that a decision sets. */
export type SetVote = [decision: number, handle: number, records: number, contentHash: number];

export interface GroupsReport extends Readonly<Record<Level, number>> {
  readonly partition: number;
  readonly setVotes: readonly SetVote[];
}

/** Fuses one task's groups, and keeps them in its partition. */
export class GroupMaker {
  private readonly counts = { company: 0, location: 0 };
  private readonly setVotes: SetVote[] = [];

  /** Two steps make companies. They differ in `series`, 0 or 1, so that their handles do too. */
  constructor(
    private readonly task: Task,
    private readonly series: number,
  ) {}

  get report(): GroupsReport {
    return { ...this.counts, partition: this.task.partition, setVotes: this.setVotes };
  }

  /** Returns its handle. */
  addCompany(nodes: readonly ReceivedNode[], tally: Tally, parts?: FusedCompany["parts"]): number {
    const { context, out, partition } = this.task;
    const sample = fusionSample(nodes) as readonly ReceivedNode[];
    const group = this.fuse("company", sample, tally);
    out.send(COMPANIES, partition, {
      ...group,
      companyProfile: packCompanyProfile(companyProfileOf(sample, context.model.commonWords)),
      parts,
    });
    return group.handle;
  }

  addLocation(
    nodes: readonly ReceivedNode[],
    tally: Tally,
    company: number | string,
    members: readonly Member[],
  ): void {
    const group = this.fuse("location", fusionSample(nodes) as readonly ReceivedNode[], tally);
    this.task.out.send(LOCATIONS, this.task.partition, { ...group, company, members });
  }

  private fuse(level: Level, sample: readonly ReceivedNode[], { shares, sets, ...tally }: Tally): FusedGroup {
    const { context, partition, partitions } = this.task;
    const handle = (2 * this.counts[level]++ + this.series) * partitions + partition;
    if (shares) sendShares(this.task, level, handle, shares);
    for (const [decision, votes] of sets ? Object.entries(sets) : [])
      this.setVotes.push([Number(decision), handle, ...votes]);
    const fields = fuse(sample, context.policies[level], placeOf);
    return { handle, fields, tally, sample: context.setup.provenance ? sample.map(({ wire }) => wire) : undefined };
  }
}
