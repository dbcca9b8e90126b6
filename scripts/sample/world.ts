// Invents businesses. Every name, address and number is made up.
import { Random } from "./random.ts";
import words from "./words.json" with { type: "json" };

type CountryCode = keyof typeof words.countries;

export interface Town {
  readonly name: string;
  readonly country: CountryCode;
  readonly region: string;
  readonly regionCode: string;
  readonly seed: number;
}

export interface Branch {
  readonly town: Town;
  readonly number: number;
  readonly street: string;
  readonly streetType: keyof typeof words.streetTypes;
  readonly postcode: string;
  /** Without the country's calling code. */
  readonly phone: string;
}

export interface Business {
  readonly id: number;
  readonly name: string;
  readonly category: string;
  readonly domain: string | undefined;
  readonly branches: readonly Branch[];
}

const RECORDS_PER_TOWN = 250;
const TRADES = Object.entries(words.trades);
const INSTITUTIONS = Object.entries(words.institutions);
const STREET_TYPES = Object.keys(words.streetTypes) as Branch["streetType"][];
const COUNTRIES: readonly CountryCode[] = ["us", "us", "us", "ca", "ca", "gb", "au"];
const LETTERS = [..."ABCEGHJKLMNPRSTVXY"];

const capitalise = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** A different word for every number. */
export function coinWord(number: number, endings: readonly string[]): string {
  const { syllables } = words;
  let word = endings[number % endings.length];
  let rest = Math.floor(number / endings.length) + 1;
  for (let turn = number % endings.length; rest > 0; rest = Math.floor((rest - 1) / syllables.length)) {
    word = syllables[(rest - 1 + turn++ * 7) % syllables.length] + word;
  }
  return capitalise(word);
}

export class World {
  private readonly random: Random;
  private readonly towns: Town[];
  private readonly domains = new Set<string>();
  private readonly institutions = new Set<string>();
  private count = 0;

  constructor(
    private readonly records: number,
    seed: number,
  ) {
    const random = new Random(seed);
    this.random = random;
    this.towns = Array.from({ length: Math.max(12, Math.round(records / RECORDS_PER_TOWN)) }, (_, index) => {
      const country = random.pick(COUNTRIES);
      const [regionCode, region] = random.pick(Object.entries(words.countries[country].regions));
      return {
        name: coinWord(index * 3, words.townEndings),
        country,
        region,
        regionCode,
        seed: random.between(0, 99_999),
      };
    });
  }

  /** The first businesses are chains, the largest with a fortieth of all records. */
  nextBusiness(): Business {
    const { random } = this;
    const id = ++this.count;
    const chainSize = Math.min(20_000, Math.floor(this.records / 40 / id));
    const town = this.towns[random.skewed(this.towns.length)];
    if (chainSize < 6 && random.chance(0.01)) {
      const [name, category] = random.pick(INSTITUTIONS);
      const isFirst = this.institutions.size < this.institutions.add(`${name} ${town.name}`).size;
      if (isFirst) return { id, name, category, domain: undefined, branches: [this.branchIn(town)] };
    }
    const [trade, category] = random.pick(TRADES);
    const name = `${chainSize >= 6 ? coinWord(this.records * 4 + id * 37, words.endings) : this.ownName(town)} ${trade}`;
    const others = chainSize >= 6 ? chainSize - 1 : random.chance(0.05) ? random.between(1, 3) : 0;
    const branches = [town, ...Array.from({ length: others }, () => (chainSize >= 6 ? random.pick(this.towns) : town))];
    const hasSite = others > 0 || random.chance(0.62);
    return {
      id,
      name,
      category,
      domain: hasSite ? this.domainFor(name, town) : undefined,
      branches: branches.map((at) => this.branchIn(at)),
    };
  }

  private ownName(town: Town): string {
    const { random } = this;
    const surname = (): string => coinWord(random.skewed(this.records * 2), words.endings);
    const style = random.fraction();
    if (style < 0.06) return random.pick(words.plainWords);
    if (style < 0.1) return `${town.name} ${random.pick(words.plainWords)}`;
    if (style < 0.3) return `${surname()} & ${surname()}`;
    if (style < 0.4) return `${surname()}'s`;
    return style < 0.43 ? surname().replace("e", "é") : surname();
  }

  private domainFor(name: string, town: Town): string {
    const plain = (text: string): string =>
      text
        .normalize("NFD")
        .toLowerCase()
        .replace(/[^a-z]/g, "");
    const ending = this.random.chance(0.04) ? "business.site" : words.countries[town.country].ending;
    const labels = [plain(name), plain(name + town.name), `${plain(name)}${this.count}`];
    const domain = labels.map((label) => `${label}.${ending}`).find((free) => !this.domains.has(free)) as string;
    this.domains.add(domain);
    return domain;
  }

  private branchIn(town: Town): Branch {
    const { random } = this;
    const street = random.chance(0.5)
      ? random.pick(words.streets)
      : coinWord(town.seed + random.skewed(400), words.endings);
    const district = town.seed + (street.length % 4);
    const letter = (place: number): string => LETTERS[Math.floor(district / place) % LETTERS.length];
    const line = random.between(2_000_000, 9_999_999);
    const [postcode, phone] = {
      us: [String(10_000 + (district % 89_000)), `${201 + (town.seed % 780)}${line}`],
      ca: [
        `${letter(5000)}${district % 7}${letter(280)} ${district % 10}${letter(1)}${district % 9}`,
        `${201 + (town.seed % 780)}${line}`,
      ],
      gb: [
        `${letter(5000)}${letter(280)}${1 + (district % 9)} ${district % 10}${letter(18)}${letter(1)}`,
        `1${21 + (town.seed % 4) * 10}${line}`,
      ],
      au: [String(3000 + (district % 1900)), `${town.regionCode === "vic" ? 39 : 73}${line}`],
    }[town.country];
    return { town, number: 1 + random.skewed(1500), street, streetType: random.pick(STREET_TYPES), postcode, phone };
  }
}
