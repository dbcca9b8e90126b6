import type { Random } from "../sample/random.ts";
import { coin, FIRST_NAMES, GENERIC, LANDS, type Land, TOWNS, TRADES } from "./words.ts";

/** Invents the parts of names, all of one country. */
export class Namer {
  readonly land: Land;
  private readonly spellings: readonly string[];

  constructor(readonly random: Random) {
    this.land = random.pick(LANDS);
    this.spellings = random.pick(this.land.forms);
  }

  /** One of the choices, each with its weight. */
  choose<T>(...choices: (readonly [weight: number, make: () => T])[]): T {
    let left = this.random.fraction() * choices.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of choices) {
      left -= weight;
      if (left < 0) return make();
    }
    return choices[0][1]();
  }

  several<T>(least: number, most: number, make: (at: number) => T): T[] {
    return Array.from({ length: this.random.between(least, most) }, (_, at) => make(at));
  }

  /** As many different ones as can be had in a few tries. */
  distinct(least: number, most: number, make: () => string): string[] {
    return [...new Set(this.several(most + 3, most + 3, make))].slice(0, this.random.between(least, most));
  }

  maybe(chance: number, text: string): string {
    return this.random.chance(chance) ? text : "";
  }

  coined(): string {
    return coin(this.random);
  }

  word(): string {
    return this.random.pick(this.land.words);
  }

  surname(): string {
    return this.random.pick(this.land.surnames);
  }

  person(): string {
    return `${this.random.pick(FIRST_NAMES)} ${this.surname()}`;
  }

  town(): string {
    return this.random.chance(0.5) ? this.random.pick(TOWNS) : this.coined();
  }

  /** The words that say which business it is. */
  brand(): string {
    return this.choose(
      [9, () => this.coined()],
      [4, () => this.surname()],
      [2, () => `${this.word()} ${this.word()}`],
      [2, () => `${this.coined()} ${this.word()}`],
      [1, () => `${this.surname()} & ${this.surname()}`],
      [1, () => this.word()],
    );
  }

  /** The words that say what it does. No list has them all. */
  trade(): string {
    const { random } = this;
    return this.choose(
      [5, () => random.pick(random.pick(TRADES))],
      [4, () => random.pick(GENERIC)],
      [2, () => `${random.pick(GENERIC)} ${random.pick(GENERIC)}`],
      [2, () => this.word()],
      [1, () => coin(random, 4)],
    );
  }

  /** A spelling of the one legal form that the names have. */
  form(): string {
    return this.random.pick(this.spellings);
  }

  firm(): string {
    return `${this.brand()} ${this.maybe(0.8, this.trade())}`;
  }
}
