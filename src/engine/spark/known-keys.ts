import { type Lists, ListsBuilder, listAt } from "../../base/integers.ts";
import { Numbering } from "../../base/numbering.ts";
import { type KeyList, type KeyLookup, keyAt, LOW_SPAN, type Partners } from "../../match/candidates/key-lookup.ts";
import type { KeyCounts } from "../../match/candidates/keys.ts";
import { isCrowded } from "../../match/candidates/keys.ts";

/** The grades that a task has been told. Any other key of its records has one holder, and so the grade 0. */
export class KnownGrades implements KeyLookup {
  protected readonly keys = new Numbering();
  protected readonly grades: number[] = [];

  /** Returns the key's number. */
  add(key: number, grade: number): number {
    const number = this.keys.numberOf(key);
    this.grades[number] = grade;
    return number;
  }

  /** `pairs` has a key and then its grade, again and again. */
  addAll(pairs: ArrayLike<number>): void {
    for (let at = 0; at < pairs.length; at += 2) this.add(pairs[at], pairs[at + 1]);
  }

  gradeOf(key: number): number {
    const number = this.keys.find(key);
    return number < 0 ? 0 : this.grades[number];
  }

  gradeOn(high: number, low: number): number {
    return this.gradeOf(high * LOW_SPAN + (low >>> 0));
  }

  holders(_: number): number[] {
    throw new Error("This task was not told the holders of keys.");
  }

  firstHolders(key: number): number[] {
    return this.holders(key);
  }

  partnersOf(_: KeyList): Partners {
    throw new Error("This task was not told the holders of keys.");
  }

  countsWith(): KeyCounts {
    throw new Error("A job has no record that is not in its index.");
  }
}

/** The same with the holders, from the index's replies. A crowded star has only its centre. */
export class KnownHolders extends KnownGrades {
  private readonly lists: Lists;

  /** `localId` gives the task's own number for a record. */
  constructor(replies: Float64Array, localId: (id: number) => number) {
    super();
    const lists = new ListsBuilder();
    for (let at = 0; at < replies.length; at += 3 + replies[at + 2]) {
      this.add(replies[at], replies[at + 1]);
      for (let next = 0; next < replies[at + 2]; next++) lists.items.push(localId(replies[at + 3 + next]));
      lists.end();
    }
    this.lists = lists.build();
  }

  override holders(key: number): number[] {
    return [...listAt(this.lists, this.keys.find(key))];
  }

  override partnersOf(list: KeyList): Partners {
    const { items, starts } = this.lists;
    const found = new ListsBuilder();
    const crowded = new Uint8Array(list.lows.length);
    for (let at = 0; at < crowded.length; at++) {
      const number = this.keys.find(keyAt(list, at));
      if (number >= 0 && isCrowded(this.grades[number])) crowded[at] = 1;
      else if (number >= 0)
        for (let next = starts[number]; next < starts[number + 1]; next++) found.items.push(items[next]);
      found.end();
    }
    return { starts: found.starts.view(), holders: found.items.view(), isCrowded: crowded };
  }
}

/** Each record's pairs of a key and its grade, by its id, from the channel `GRADES`. */
export function gradesByRecord(numbers: Float64Array): (id: number) => Float64Array {
  const ids = new Numbering();
  const starts: number[] = [];
  for (let at = 0; at < numbers.length; at += 2 + numbers[at + 1]) starts[ids.numberOf(numbers[at])] = at + 2;
  return (id) => {
    const start = starts[ids.find(id)];
    return start ? numbers.subarray(start, start + numbers[start - 1]) : numbers.subarray(0, 0);
  };
}
