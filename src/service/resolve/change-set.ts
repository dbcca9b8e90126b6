import type { Node } from "../../model/record.ts";

/** What a transaction has written, and the resolver has yet to take into account. */
export class ChangeSet {
  /** The old versions of records that were updated or deleted. */
  readonly removed: Node[] = [];
  /** New records, and the new versions of updated ones. */
  readonly added: Node[] = [];
  /** Records that did not change, but that a new or undone decision names. */
  readonly decided = new Set<number>();
  /** New or undone decisions that set a field. */
  readonly fieldDecisions = new Set<number>();

  get isEmpty(): boolean {
    return !(this.removed.length || this.added.length || this.decided.size || this.fieldDecisions.size);
  }
}

export interface Progress {
  readonly stage: "reading" | "matching" | "grouping" | "saving";
  /** The share of the stage that is done. */
  readonly fraction: number;
}

export type ProgressListener = (progress: Progress) => void;
