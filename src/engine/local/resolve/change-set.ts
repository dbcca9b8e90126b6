import { IdTable } from "../../../base/integers.ts";
import type { Merge } from "../../../cluster/lasting-ids.ts";
import type { ClaimStatus } from "../../../model/family.ts";
import type { Level } from "../../../model/group.ts";
import type { IgnoredValue } from "../../steps/summary.ts";
import { Packer } from "../threads/packer.ts";
import type { Pool } from "../threads/pool.ts";

/** What a transaction has written, and the resolver has yet to take into account. */
export class ChangeSet {
  /** The old versions of records that were updated or deleted. */
  readonly removed: Packer;
  /** New records, and the new versions of updated ones. */
  readonly added: Packer;
  readonly deleted = new IdTable();
  /** The added records that had been deleted, each with its id histories. */
  readonly returned = new Map<number, Readonly<Record<Level, string>>>();
  /** The merges that an undone decision, or a run that is rolled back, had made. */
  readonly unmerged: Merge[] = [];
  /** Stored rows are now read otherwise, so every record must be resolved again. */
  needsRebuild = false;
  /** The configuration has changed, and with it perhaps the provenance of any value. */
  isReconfigured = false;
  /** The updated records have the same cells as before, and other values. */
  areReread = false;
  /** Records that did not change, but that a new or undone decision names. */
  readonly decided = new Set<number>();
  /** New or undone decisions that set a field. */
  readonly fieldDecisions = new Set<number>();
  /** New or undone decisions about families. */
  readonly familyDecisions = new Set<number>();
  /** Set once a file of relations has been written: the companies that its deleted rows named. */
  related: number[] | undefined = undefined;
  /** Filled in by the resolver: how many statements of a parent it has newly found fault with, by the fault. */
  faults: ReadonlyMap<ClaimStatus, number> = new Map();
  /** Filled in by the resolver: the values of the records that it scored which were too common to be evidence. */
  ignored: readonly IgnoredValue[] = [];

  constructor(readonly pool: Pool) {
    this.removed = new Packer(pool);
    this.added = new Packer(pool);
  }

  get isEmpty(): boolean {
    const decisions = this.decided.size + this.fieldDecisions.size + this.familyDecisions.size;
    return this.removed.isEmpty && this.added.isEmpty && !decisions && !this.related;
  }
}

export interface Progress {
  readonly stage: "reading" | "matching" | "grouping" | "saving";
  /** The share of the stage that is done. */
  readonly fraction: number;
  /** Set on a write's first report, if it has to resolve every record again because of an upgrade. */
  readonly isUpgrade?: true;
}

export type ProgressListener = (progress: Progress) => void;
