import { chunksOf } from "../../../base/collections.ts";
import { IdTable, IntList } from "../../../base/integers.ts";
import { blockKeysOf, limitOfBlock, MAX_BLOCK } from "../../../match/family/blocks.ts";
import { unpackCompanyProfile } from "../../../match/family/company-profile.ts";
import {
  addLinks,
  addToBlocks,
  CompanyProfileWriter,
  deleteLinks,
  readBlocks,
  readCompanyProfile,
} from "../../../store/family/blocks.ts";
import type { PackedBlock } from "../../steps/relate.ts";
import type { Pool } from "../threads/pool.ts";

const BLOCKS_PER_TASK = 1000;

/** Stores the profiles of the companies that a run fuses, and finds the links of the blocks that this changes. */
export class BlockChanges {
  /** Every company that the run has made, changed or retired. */
  readonly touched = new IdTable();
  /** The blocks that those are in, or were. Only where some company profile was stored before. */
  readonly blocksNear = new Set<number>();
  private readonly writer: CompanyProfileWriter;
  /** A company, then a block that it enters. */
  private readonly entering = new IntList();
  private readonly left = new Set<number>();

  /** `isFresh` says that no company profile is stored. */
  constructor(
    private readonly pool: Pool,
    private readonly isFresh: boolean,
  ) {
    this.writer = new CompanyProfileWriter(pool.workspace.connection);
  }

  put(company: number, companyProfile: string, blocks: Int32Array): void {
    if (!this.isFresh) {
      for (const block of blocks) this.blocksNear.add(block);
      if (readCompanyProfile(this.pool.workspace.connection, company) === companyProfile) return;
      this.remove(company);
    }
    this.writer.add(company, companyProfile);
    for (let at = 0; at < blocks.length; at++) {
      this.entering.push(company);
      this.entering.push(blocks[at]);
    }
  }

  remove(company: number): void {
    const old = this.isFresh ? undefined : readCompanyProfile(this.pool.workspace.connection, company);
    if (old === undefined) return;
    const blocks = blockKeysOf(unpackCompanyProfile(old));
    this.writer.delete(company, blocks);
    for (const block of blocks) for (const set of [this.left, this.blocksNear]) set.add(block);
  }

  /** Returns the companies that have gained or lost a link. */
  async relink(): Promise<IdTable> {
    const { connection } = this.pool.workspace;
    const pairs = this.entering.view();
    // As one number, a pair sorts by its block.
    new BigUint64Array(pairs.buffer, 0, pairs.length / 2).sort();
    this.writer.flush();
    addToBlocks(connection, pairs);
    const blocks = this.isFresh
      ? sharedBlocks(pairs)
      : [...new Set([...this.left, ...pairs.filter((_, at) => at % 2)])];
    const linked = new IdTable();
    for (const company of this.isFresh ? [] : deleteLinks(connection, blocks)) linked.add(company);
    for await (const links of this.pool.map("relate", this.tasks(blocks))) {
      addLinks(connection, links);
      for (const { a, b, tie } of links) if (tie) for (const company of [a, b]) linked.add(company);
    }
    return linked;
  }

  private *tasks(blocks: readonly number[]): Generator<PackedBlock[]> {
    for (const some of chunksOf(blocks, BLOCKS_PER_TASK))
      yield readBlocks(this.pool.workspace.connection, some, MAX_BLOCK + 1);
  }
}

/** Those with several companies, and not too many. */
function sharedBlocks(pairs: Int32Array): number[] {
  const blocks: number[] = [];
  for (let start = 1, end = 1; start < pairs.length; start = end) {
    while (end < pairs.length && pairs[end] === pairs[start]) end += 2;
    if (end - start > 2 && end - start <= 2 * limitOfBlock(pairs[start])) blocks.push(pairs[start]);
  }
  return blocks;
}
