// A source's habits, read from its names without labels. A register spells each name one way, so there a small
// difference means another company. In a ledger it means a typing error.
import { distance } from "fastest-levenshtein";
import { hashText } from "../base/hash.ts";
import type { Config } from "../model/config.ts";
import { AT } from "../model/fields.ts";
import type { Profile } from "../model/record.ts";
import type { NormalRecord } from "../normalize/record.ts";

/** How tidy a source is in two ways, each from 1 for a ledger to 5 for a register. They are coarse, and so seldom change. */
export interface Tidiness {
  /** Whether its close names are one name spelt otherwise: "Acme Ltd" and "ACME LIMITED". */
  readonly spelling: number;
  /** Whether its names are others mistyped, cut short or added to: "Acme" and "Acme Foods". */
  readonly wording: number;
}

/** By the name of the source. */
export type Habits = ReadonlyMap<string, Tidiness>;

/** The grade of a source that shows too little to tell. */
export const USUAL = 3;
export const USUAL_TIDINESS: Tidiness = { spelling: USUAL, wording: USUAL };

/** A record's name: a hash of its start, its key, and a hash of it as it is written. */
export type SampledName = readonly [start: number, key: string, spelling: number];

/** A name's start is from 0 up to this, which stands for no name. */
const START_SPAN = 2 ** 30;
const SAMPLED_RECORDS = 4000;

/** A share past each of these limits costs a grade. A source is taken to have shown so many `names` with the `usual` share. */
const SCALES = {
  spelling: { limits: [0.1, 0.25, 0.45, 0.6], usual: 0.35, names: 30 },
  wording: { limits: [0.015, 0.028, 0.05, 0.085], usual: 0.04, names: 300 },
};

/** Three characters say about as much as five letters. */
const lettersOf = (key: string): number => (key.charCodeAt(0) < 0x80 ? 5 : 3);

export function startOfName({ names }: Profile): number {
  return names.length ? hashText(names[0].key.slice(0, lettersOf(names[0].key))) & (START_SPAN - 1) : START_SPAN;
}

/** For a record that has a name. */
export function sampleName({ fields, profile }: NormalRecord): SampledName {
  const written = fields[AT.name] || fields[AT.legal_name] || fields[AT.other_names];
  return [startOfName(profile), profile.names[0].key, hashText(written) | 0];
}

/** The names whose start is under this are the sample of a source with so many records. Close names are in it together. */
export function sampleLimit(records: number): number {
  return START_SPAN / 2 ** Math.max(0, Math.floor(Math.log2(records / SAMPLED_RECORDS)));
}

export interface Habit extends Tidiness {
  /** Of the sample: its different names, those close to another, and those that only respell or reword another. */
  readonly names: number;
  readonly close: number;
  readonly respelt: number;
  readonly reworded: number;
}

/** Each name is set beside the next in the alphabet. `sample` has each spelling once. */
export function habitOf(sample: readonly SampledName[]): Habit {
  const keys = [...new Set(sample.map(([, key]) => key))].sort();
  const equal = sample.length - keys.length;
  let [close, typos, extended] = [0, 0, 0];
  for (let at = 1; at < keys.length; at++) {
    const [a, b] = [keys[at - 1], keys[at]];
    const letters = lettersOf(a);
    if (a.slice(0, letters) !== b.slice(0, letters)) continue;
    const [edits, length] = [distance(a, b), Math.max(a.length, b.length)];
    if (edits <= 0.4 * length || b.startsWith(a)) close++;
    if (a.replace(/\D/g, "") !== b.replace(/\D/g, "")) continue;
    if (edits === 1 && length >= 2 * letters) typos++;
    else if (b.startsWith(a)) extended++;
  }
  const counts = { names: keys.length, close: equal + close, respelt: equal + typos, reworded: typos + extended };
  return {
    spelling: gradeOf(counts.respelt, counts.close, SCALES.spelling),
    wording: gradeOf(counts.reworded, counts.names, SCALES.wording),
    ...counts,
  };
}

function gradeOf(part: number, whole: number, { limits, usual, names }: (typeof SCALES)["spelling"]): number {
  const share = (part + usual * names) / (whole + names);
  return 5 - limits.filter((limit) => share > limit).length;
}

/** The sample of records that are seen once, one after another. It does not grow with them. */
export class NameSample {
  records = 0;
  private readonly byText = new Map<string, SampledName>();
  private limit = START_SPAN;

  add(record: NormalRecord): void {
    this.merge(1, startOfName(record.profile) < this.limit ? [sampleName(record)] : []);
  }

  /** Takes in the sample of other records of the source. */
  merge(records: number, names: readonly SampledName[]): void {
    this.records += records;
    if (sampleLimit(this.records) < this.limit) {
      this.limit = sampleLimit(this.records);
      for (const [text, [start]] of this.byText) if (start >= this.limit) this.byText.delete(text);
    }
    for (const name of names) if (name[0] < this.limit) this.byText.set(name.join(), name);
  }

  get names(): SampledName[] {
    return [...this.byText.values()];
  }
}

/** A source's `tidiness` setting stands for both grades. */
export function tidinessOfSetting(grade: number | undefined): Tidiness | undefined {
  return grade ? { spelling: grade, wording: grade } : undefined;
}

/** What the user has set goes before what was found. */
export function withSettings(found: Iterable<readonly [string, Tidiness]>, { sources }: Config): Habits {
  const habits = new Map(found);
  for (const [name, { tidiness }] of Object.entries(sources))
    habits.set(name, tidinessOfSetting(tidiness) ?? habits.get(name) ?? USUAL_TIDINESS);
  return habits;
}
