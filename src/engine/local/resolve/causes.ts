// Notes why companies changed, for their history.
import { append } from "../../../base/collections.ts";
import type { ChangeDetail } from "../../../store/changes.ts";
import type { Connection } from "../../../store/connection.ts";
import { EDGE_ENDS, edgesAt, readEdge, type StoredEdge } from "../../../store/edges.ts";

const NAMED_RECORDS = 5;
const SEARCHED_RECORDS = 50;

export class Causes {
  /** By company: some of its records that were written or deleted, and some that left its id. */
  private readonly written = new Map<number, number[]>();
  private readonly moved = new Map<number, number[]>();

  constructor(
    private readonly connection: Connection,
    private readonly companyBefore: (record: number) => number,
  ) {}

  noteWritten(company: number, record: number): void {
    const known = this.written.get(company) ?? [];
    if (known.length < NAMED_RECORDS && !known.includes(record)) append(this.written, company, record);
  }

  noteMoved(company: number, record: number): void {
    if ((this.moved.get(company)?.length ?? 0) < SEARCHED_RECORDS) append(this.moved, company, record);
  }

  ofChange(company: number): ChangeDetail {
    return { records: this.written.get(company) };
  }

  /** With the strongest edge that leads out of the company that was retired, if one of its first records has one. */
  ofMerge(retired: number, successor: number): ChangeDetail {
    const { connection, companyBefore } = this;
    const [best] = EDGE_ENDS.flatMap((end) => [...edgesAt(connection, end, this.moved.get(retired) ?? [])])
      .filter(({ a, b, verdict }) => verdict.company === "accepted" && companyBefore(a) !== companyBefore(b))
      .sort((x, y) => y.company - x.company);
    const records = this.written.get(successor);
    if (!best) return { records };
    const { evidence } = readEdge(connection, best.a, best.b) as StoredEdge;
    const rules = evidence.filter(({ company }) => company > 0).sort((x, y) => y.company - x.company);
    return { records, edge: { a: best.a, b: best.b, score: best.company, rules: rules.map(({ rule }) => rule) } };
  }
}
