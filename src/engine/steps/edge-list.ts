import { IntList, TextTable } from "../../base/integers.ts";
import { type BareEdge, EDGE_STATUSES, type JudgedEdge, type Verdict } from "../../model/edge.ts";

/** Edges with their verdicts, as numbers that can be moved between threads. */
export interface EdgeList {
  readonly numbers: Int32Array;
  readonly ties: readonly string[];
}

/** The two ends, the two scores in hundredths, the tie, and the two statuses. */
export const EDGE_NUMBERS = 6;
const TIE = 4;
const VERDICTS = EDGE_STATUSES.flatMap((company) => EDGE_STATUSES.map((location): Verdict => ({ company, location })));

export function edgeCount({ numbers }: EdgeList): number {
  return numbers.length / EDGE_NUMBERS;
}

export function edgeAt({ numbers, ties }: EdgeList, index: number): JudgedEdge {
  const at = index * EDGE_NUMBERS;

  return {
    a: numbers[at],
    b: numbers[at + 1],
    company: numbers[at + 2] / 100,
    location: numbers[at + 3] / 100,
    tie: ties[numbers[at + TIE]],
    verdict: VERDICTS[numbers[at + 5]],
  };
}

export function pickEdges({ numbers, ties }: EdgeList, indexes: Int32Array): EdgeList {
  const picked = new Int32Array(indexes.length * EDGE_NUMBERS);
  const table = new TextTable();
  indexes.forEach((edge, index) => {
    for (let at = 0; at < EDGE_NUMBERS; at++) {
      const number = numbers[edge * EDGE_NUMBERS + at];
      picked[index * EDGE_NUMBERS + at] = at === TIE ? table.numberOf(ties[number]) : number;
    }
  });
  return { numbers: picked, ties: table.texts };
}

export class EdgeListBuilder {
  private readonly numbers = new IntList();
  private readonly ties = new TextTable();

  add({ a, b, company, location, tie }: BareEdge, verdict: Verdict): void {
    const { numbers } = this;
    numbers.push(a);
    numbers.push(b);
    numbers.push(Math.round(company * 100));
    numbers.push(Math.round(location * 100));
    numbers.push(this.ties.numberOf(tie));
    numbers.push(
      EDGE_STATUSES.indexOf(verdict.company) * EDGE_STATUSES.length + EDGE_STATUSES.indexOf(verdict.location),
    );
  }

  build(): EdgeList {
    return { numbers: this.numbers.toArray(), ties: this.ties.texts };
  }
}
