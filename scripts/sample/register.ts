// Invents a register and a ledger: legal names, sisters at one office, agents' addresses, bare names and Chinese ones.
import { Random } from "./random.ts";
import words from "./register-words.json" with { type: "json" };
import { coinWord } from "./world.ts";

export const REGISTER_COLUMNS = ["id", "name", "address", "city", "country"];

export interface Entry {
  readonly cells: readonly string[];
  readonly company: string;
  /** "" where the row has no address. */
  readonly location: string;
}

const FAMILIES_PER_TOWN = 300;
const FAMILIES_PER_AGENT = 3000;
const CHARACTERS = [...words.characters];

/** Without end. A company has one row in the register, and some have more, as a clerk typed them. */
export function* registerEntries(expected: number, seed: number): Generator<Entry> {
  const random = new Random(seed);
  let id = 0;
  for (let family = 0; ; family++) {
    const { names, place } = random.chance(0.15)
      ? chineseFamily(family, random)
      : westernFamily(family, expected, random);
    for (const [at, spellings] of names.entries()) {
      const company = `r${family}-${at}`;
      yield { cells: [`${++id}`, spellings[0], ...place], company, location: company };
      while (random.chance(0.3))
        yield { cells: [`${++id}`, random.pick(spellings), "", "", place[2]], company, location: "" };
    }
  }
}

interface Family {
  /** The spellings of each company's name. */
  readonly names: readonly (readonly string[])[];
  readonly place: readonly [address: string, city: string, country: string];
}

function westernFamily(number: number, expected: number, random: Random): Family {
  const [country, forms] = random.pick(Object.entries(words.forms));
  const stem = `${coinWord(number, words.endings)} ${random.pick(words.trades)}`;
  const roles = random.chance(0.25) ? words.sisters.slice(0, random.between(1, words.sisters.length)) : [];
  const agent = random.chance(0.2) ? random.skewed(Math.ceil(expected / FAMILIES_PER_AGENT)) : undefined;
  const town = agent ?? random.skewed(Math.ceil(expected / FAMILIES_PER_TOWN));
  const [house, street] = agent === undefined ? [random.between(1, 300), random.between(0, 2000)] : [1, agent];
  return {
    names: [stem, ...roles.map((role) => `${stem} ${role}`)].map((name) => [
      ...forms.map((form) => `${name} ${form}`),
      `${name} ${forms[0]}`.toUpperCase(),
    ]),
    place: [`${house} ${coinWord(street, ["gate"])} Street`, coinWord(town, ["ton", "bury"]), country],
  };
}

function chineseFamily(number: number, random: Random): Family {
  const city = random.pick(words.chineseCities);
  const character = (place: number): string =>
    CHARACTERS[Math.floor((number * 7919) / CHARACTERS.length ** place) % CHARACTERS.length];
  const name = `${city}${[0, 1, 2].map(character).join("")}${random.pick(words.chineseTrades)}`;
  const address = `${random.pick(CHARACTERS)}${random.pick(CHARACTERS)}路${random.between(1, 300)}号`;
  return { names: [[`${name}有限公司`, `${name}有限责任公司`]], place: [address, city, "CN"] };
}
