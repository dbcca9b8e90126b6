// Small tables over hashed keys, in memory that threads share. They answer most questions about a key from the
// processor's cache, where the index itself would have to be fetched from main memory.

function powerOfTwoFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(count, 32)));
}

/** A bit for each hash of a key. A key whose bit is clear was not added. */
export type KeyFilter = Int32Array;

const BITS_PER_KEY = 12;

/** `lows` are the low 32 bits of the keys. */
export function buildFilter(lows: Int32Array): KeyFilter {
  const filter = new Int32Array(new SharedArrayBuffer(powerOfTwoFor(lows.length * BITS_PER_KEY) / 8));
  for (let at = 0; at < lows.length; at++) filter[wordOf(filter, lows[at])] |= bitOf(lows[at]);
  return filter;
}

export function mayHold(filter: KeyFilter, low: number): boolean {
  return (filter[wordOf(filter, low)] & bitOf(low)) !== 0;
}

// A key's lowest four bits are its kind.
function wordOf(filter: KeyFilter, low: number): number {
  return (low >>> 9) & (filter.length - 1);
}

function bitOf(low: number): number {
  return 1 << ((low >>> 4) & 31);
}

/** Two numbers a slot: a key's low bits, and its page above its grade. A key that is not there has grade 0. */
export type GradeTable = Int32Array;

const GRADE_BITS = 8;

export function packGrade(page: number, grade: number): number {
  return (page << GRADE_BITS) | grade;
}

/** `graded` has two numbers for each key, as a slot does. */
export function buildGradeTable(graded: Int32Array): GradeTable {
  const table = new Int32Array(new SharedArrayBuffer(powerOfTwoFor(graded.length * 1.5) * 4));
  const mask = table.length - 2;
  for (let at = 0; at < graded.length; at += 2) {
    let slot = (graded[at] >>> 3) & mask;
    while (table[slot + 1]) slot = (slot + 2) & mask;
    table[slot] = graded[at];
    table[slot + 1] = graded[at + 1];
  }
  return table;
}

export function gradeIn(table: GradeTable, page: number, low: number): number {
  const mask = table.length - 2;
  for (let slot = (low >>> 3) & mask; table[slot + 1]; slot = (slot + 2) & mask) {
    if (table[slot] === (low | 0) && table[slot + 1] >>> GRADE_BITS === page)
      return table[slot + 1] & ((1 << GRADE_BITS) - 1);
  }
  return 0;
}
