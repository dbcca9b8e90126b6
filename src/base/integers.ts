// Collections of whole numbers for the resolver's hot paths, at four bytes an item and nothing for the garbage collector.

export class IntList {
  private data = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  at(index: number): number {
    return this.data[index];
  }

  set(index: number, value: number): void {
    this.data[index] = value;
  }

  endsWith(value: number): boolean {
    return this.length > 0 && this.data[this.length - 1] === value;
  }

  /** The items from `start`, sharing their memory until the list next grows. */
  view(start = 0, end = this.length): Int32Array {
    return this.data.subarray(start, end);
  }

  /** A copy that can be moved to another thread. */
  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }

  private grow(): void {
    const larger = new Int32Array(this.length * 2);
    larger.set(this.data);
    this.data = larger;
  }
}

const PAGE_BITS = 10;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** A map from ids to numbers, where 0 means none. It takes memory only for the ranges of ids that are used. */
export class IdTable {
  private readonly pages: (Int32Array | undefined)[] = [];

  get(id: number): number {
    const page = id >>> PAGE_BITS < this.pages.length ? this.pages[id >>> PAGE_BITS] : undefined;
    return page ? page[id & PAGE_MASK] : 0;
  }

  set(id: number, value: number): void {
    const number = id >>> PAGE_BITS;
    while (this.pages.length <= number) this.pages.push(undefined);
    this.pages[number] ??= new Int32Array(1 << PAGE_BITS);
    this.pages[number][id & PAGE_MASK] = value;
  }

  has(id: number): boolean {
    return this.get(id) !== 0;
  }

  add(id: number): void {
    this.set(id, 1);
  }

  addAll(ids: Int32Array): void {
    for (let at = 0; at < ids.length; at++) this.set(ids[at], 1);
  }

  get isEmpty(): boolean {
    return !this.pages.length;
  }

  /** The ids that have a value, in ascending order. */
  ids(): Int32Array {
    const ids = new IntList();
    this.pages.forEach((page, number) => {
      for (let at = 0; page && at < page.length; at++) if (page[at]) ids.push((number << PAGE_BITS) + at);
    });
    return ids.view();
  }
}

/** Lists of numbers, laid end to end: list `i` runs from `starts[i]` to `starts[i + 1]`. */
export interface Lists {
  readonly items: Int32Array;
  readonly starts: Int32Array;
}

export function listAt({ items, starts }: Lists, index: number): Int32Array {
  return items.subarray(starts[index], starts[index + 1]);
}

/** A copy of the lists from `first` up to `end`. */
export function sliceLists({ items, starts }: Lists, first: number, end: number): Lists {
  return {
    items: items.slice(starts[first], starts[end]),
    starts: starts.slice(first, end + 1).map((start) => start - starts[first]),
  };
}

export class ListsBuilder {
  readonly items = new IntList();
  readonly starts = new IntList();

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Ends the list that the items pushed since the last call make up. */
  end(): void {
    this.starts.push(this.items.length);
  }

  build(): Lists {
    return { items: this.items.toArray(), starts: this.starts.toArray() };
  }
}

/** Sorts the positions from 0 to `size` into `count` lists, keeping their order. */
export function distribute(size: number, count: number, listOf: (position: number) => number): Lists {
  const starts = new Int32Array(count + 1);
  for (let position = 0; position < size; position++) starts[listOf(position) + 1]++;
  for (let list = 0; list < count; list++) starts[list + 1] += starts[list];
  const next = starts.slice();
  const items = new Int32Array(size);
  for (let position = 0; position < size; position++) items[next[listOf(position)]++] = position;
  return { items, starts };
}

/** The values of a table in ascending order, and the ids that have each. */
export function groupsBy(table: IdTable): { values: Int32Array; members: Lists } {
  const ids = table.ids();
  const positions = new IdTable();
  for (const id of ids) positions.add(table.get(id));
  const values = positions.ids();
  values.forEach((value, at) => {
    positions.set(value, at);
  });
  const { items, starts } = distribute(ids.length, values.length, (at) => positions.get(table.get(ids[at])));
  return { values, members: { items: items.map((at) => ids[at]), starts } };
}

/** Numbers texts from 1 in the order that they are first seen. "" is 0. */
export class TextTable {
  readonly texts = [""];
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    if (!text) return 0;
    const known = this.numbers.get(text);
    if (known) return known;
    this.numbers.set(text, this.texts.length);
    return this.texts.push(text) - 1;
  }
}
