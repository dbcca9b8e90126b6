// The companies that share one key. All that the model of families is told of a pair comes from the two and their block.
// So a word's worth comes from lists: a large family makes its own name common, and a small file has no counts.
import { increment } from "../../base/collections.ts";
import type { KeyTable } from "../../base/key-tables.ts";
import { dropUmlautSpelling, hasCharacters, runTogether } from "../../normalize/text.ts";
import { compareNames, type NameComparison, type Surroundings } from "../names/compare.ts";
import { WeightedName } from "../names/weighted-name.ts";
import { type BlockKind, kindOfBlock, wordBlockOf } from "./blocks.ts";
import type { CompanyName, CompanyProfile, CompanySite } from "./company-profile.ts";

/** In the order of their names, each company is compared with this many after it. */
const WINDOW = 12;
/** Two domains that start with this many letters alike may be of one family. */
const LABEL_START = 4;
/** The weight from which a word is a name of its own. */
const RARE_WEIGHT = 5.5;

export class RelativeName extends WeightedName {
  readonly rarities: string;

  constructor({ words, rarities, form }: CompanyName, commonWords: KeyTable) {
    const key = dropUmlautSpelling(runTogether(words));
    const initials = words.map((word) => word[0]).join("");
    super({ words, key, headLength: words.length, ofAt: 0, spelling: key, initials, form }, commonWords);
    this.rarities = rarities;
  }
}

const BY_OWN_TOWN: Surroundings = { country: "", isPlaceAt: (name, at) => (name as RelativeName).rarities[at] === "0" };

/** Two companies of a block. */
export interface CompanyPair {
  readonly block: Block;
  readonly a: CompanyProfile;
  readonly b: CompanyProfile;
  readonly names: NameComparison<RelativeName>;
  /** The words of the shorter name that the other has too. */
  readonly shared: readonly string[];
  /** The domain that they share, as each of them has it. */
  readonly sites: readonly [CompanySite, CompanySite] | undefined;
  readonly sharePhone: boolean;
  readonly shareDoor: boolean;
}

interface Followers {
  readonly names: number;
  readonly ownWords: number;
}

export class Block {
  readonly kind: BlockKind;
  private readonly names: (readonly RelativeName[] | undefined)[] = [];
  private counts: { readonly users: Map<string, number>; readonly beginnings: number } | undefined = undefined;
  private readonly followers = new Map<string, Followers>();

  /** `companyProfiles` are in the order of their names. */
  constructor(
    private readonly key: number,
    readonly companyProfiles: readonly CompanyProfile[],
    private readonly commonWords: KeyTable,
  ) {
    this.kind = kindOfBlock(key);
  }

  /** The pairs of positions that are worth comparing. */
  *candidates(): Generator<[number, number]> {
    const { companyProfiles } = this;
    for (let a = 0; a < companyProfiles.length; a++)
      for (let b = a + 1; b < companyProfiles.length && b <= a + WINDOW; b++)
        if (this.kind !== "name" || !haveOtherSites(companyProfiles[a], companyProfiles[b])) yield [a, b];
  }

  pairAt(first: number, second: number): CompanyPair | undefined {
    const [a, b] = [this.companyProfiles[first], this.companyProfiles[second]];
    const site = a.sites.find((own) => b.sites.some(({ domain }) => domain === own.domain));
    const sharePhone = a.phones.some((phone) => b.phones.includes(phone));
    const shareDoor = a.doors.some((door) => b.doors.includes(door));
    // Keys are hashes, so strangers can meet in a block.
    if (!{ name: true, domain: site, phone: sharePhone, address: shareDoor }[this.kind]) return undefined;
    const names = compareNames(this.namesAt(first), this.namesAt(second), BY_OWN_TOWN, BY_OWN_TOWN);
    if (!names || (!site && !names.similarity)) return undefined;
    const shared = names.less.name.words.filter((_, at) => !(names.less.positions & (1 << at)));
    const sites = site && ([site, b.sites.find(({ domain }) => domain === site.domain) as CompanySite] as const);
    return { block: this, a, b, names, shared, sites, sharePhone, shareDoor };
  }

  /** How many different first words its companies' names have. */
  get beginnings(): number {
    return this.count().beginnings;
  }

  /** How many of its companies have the word in their main name. */
  usersOf(word: string): number {
    return this.count().users.get(word) ?? 0;
  }

  /** Where the word stands that put the name in this block, or 0 if it is here for its start. */
  positionIn({ words }: RelativeName): number {
    return Math.max(
      0,
      words.findIndex((word) => wordBlockOf(word) === this.key),
    );
  }

  /** How many names have these words, and how many rare words of their own they have: many where the words are a trade. */
  followersOf(words: readonly string[]): Followers {
    const text = words.join(" ");
    let followers = this.followers.get(text);
    if (!followers) {
      const users = this.companyProfiles.flatMap(({ names: [name] }) =>
        name && words.every((word) => name.words.includes(word)) ? name : [],
      );
      const own = users.flatMap(
        (name) => name.words.find((word, at) => Number(name.rarities[at]) > RARE_WEIGHT && !words.includes(word)) ?? [],
      );
      followers = { names: users.length, ownWords: new Set(own).size };
      this.followers.set(text, followers);
    }
    return followers;
  }

  private count(): NonNullable<Block["counts"]> {
    if (!this.counts) {
      const users = new Map<string, number>();
      for (const { names } of this.companyProfiles) for (const word of names[0]?.words ?? []) increment(users, word);
      this.counts = { users, beginnings: new Set(this.companyProfiles.map(({ names }) => names[0]?.words[0])).size };
    }
    return this.counts;
  }

  private namesAt(position: number): readonly RelativeName[] {
    this.names[position] ??= this.companyProfiles[position].names.map(
      (name) => new RelativeName(name, this.commonWords),
    );
    return this.names[position];
  }
}

function haveOtherSites({ sites: inA }: CompanyProfile, { sites: inB }: CompanyProfile): boolean {
  return inA.length === 1 && inB.length === 1 && !inA[0].label.startsWith(inB[0].label.slice(0, LABEL_START));
}

/** What two companies have in common, in plain words. */
export function reasonFor({ block, shared, sites, sharePhone, shareDoor }: CompanyPair): string {
  const contacts = {
    name: "",
    domain: `the domain ${sites?.[0].domain}`,
    phone: "a phone number",
    address: "an address",
  };
  const contact =
    contacts[
      block.kind !== "name" ? block.kind : sites ? "domain" : sharePhone ? "phone" : shareDoor ? "address" : "name"
    ];
  const words = shared.length ? `their names share "${shared.join(hasCharacters(shared[0]) ? "" : " ")}"` : "";
  return [words, contact && `they share ${contact}`].filter(Boolean).join(", and ");
}
