// What is kept of a company to tell which others are of its family.
// With no website it is related by its main name alone: each further name is a way for one wrong merge to join two families.
import { mapFew, NONE, plus } from "../../base/collections.ts";
import { hashText } from "../../base/hash.ts";
import type { KeyTable } from "../../base/key-tables.ts";
import { compareNodes, type Name, type Node, type Profile } from "../../model/record.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { bestSpelling, Spelling } from "../names/domain.ts";
import { describeWord, rarityOf } from "../names/vocabulary.ts";

export interface CompanyName {
  readonly words: readonly string[];
  /** A digit for each word: its `rarityOf` by no count, or 0 if it names the company's own town. */
  readonly rarities: string;
  /** Its legal form, if that is one of a legal entity. */
  readonly form: string;
}

export interface CompanySite {
  readonly domain: string;
  readonly label: string;
  /** "own": the company is named after it. "home": its website is the front page. "page": anything else. */
  readonly use: "own" | "home" | "page";
}

export interface CompanyProfile {
  /** Breaks ties by content. */
  readonly order: number;
  readonly names: readonly CompanyName[];
  readonly sites: readonly CompanySite[];
  /** Hashes of its phones and of its doors. */
  readonly phones: readonly number[];
  readonly doors: readonly number[];
}

/** Of each kind of value, those that most of its records give. */
const KEPT_VALUES = 3;
/** The bits of a hash that V8 keeps as a small integer. */
const SMALL = 2 ** 30 - 1;

/** `nodes` are the records that the company is fused from. */
export function companyProfileOf(nodes: readonly Node[], commonWords: KeyTable): CompanyProfile {
  const ordered = nodes.length > 1 ? nodes.toSorted(compareNodes) : nodes;
  const names = new Votes<[Name, Profile]>();
  const sites = new Votes<CompanySite>();
  const phones = new Votes<number>();
  const doors = new Votes<number>();
  for (let index = 0; index < ordered.length; index++) {
    const { profile } = ordered[index];
    const { address, postcode, city } = profile;
    for (const name of profile.names) if (isOwnName(name, profile)) names.add(name.key, [name, profile]);
    for (const site of profile.sites) {
      if (sites.count(site.domain)) continue;
      const isOwn = bestSpelling(profile.names, site) >= Spelling.start;
      const use = isOwn ? "own" : site.fromEmail || site.page ? "page" : "home";
      sites.add(site.domain, { domain: site.domain, label: site.label, use });
    }
    for (const { key } of profile.phones) phones.add(key, hashText(key) & SMALL);
    if (!address?.numbers.length) continue;
    const door = `${address.numbers.at(-1)} ${address.street.at(-1)} ${postcode.slice(0, 3) || (city?.key ?? "")}`;
    doors.add(door, hashText(door) & SMALL);
  }
  return {
    order: hashText(ordered[0].source, ordered[0].contentHash | 0) & SMALL,
    // Each further name is a way for two families to be joined by one mistake. A website vouches for them.
    names: names
      .winners()
      .slice(0, sites.winners().length ? KEPT_VALUES : 1)
      .map(([{ words, form, headLength }, profile]) => {
        const own = isEntityForm(form) ? words.slice(0, headLength) : words;
        let rarities = "";
        for (const word of own) {
          const isPlace = word === profile.region || profile.city?.words.includes(word);
          rarities += isPlace ? 0 : Math.floor(rarityOf(describeWord(word), commonWords));
        }
        return { words: own, rarities, form: isEntityForm(form) ? form : "" };
      }),
    sites: sites.winners(),
    phones: phones.winners(),
    doors: doors.winners(),
  };
}

/** A name taken from a website is often that of the site's maker, or of a brand that is sold there. */
function isOwnName(name: Name, { names, sites }: Profile): boolean {
  return name === names[0] || !sites.length || sites[0].fromEmail || bestSpelling([name], sites[0]) >= Spelling.start;
}

/** Most companies have one value of a kind, and a chain hundreds. */
class Votes<T> {
  private ballots: readonly { readonly key: string; readonly value: T; votes: number }[] = NONE;
  private byKey: Map<string, { votes: number }> | undefined = undefined;

  /** Counts a vote for a value that has had one, and says whether it had. */
  count(key: string): boolean {
    const known = this.byKey ? this.byKey.get(key) : this.ballots.find((ballot) => ballot.key === key);
    if (known) known.votes++;
    return known !== undefined;
  }

  add(key: string, value: T): void {
    if (this.count(key)) return;
    const ballot = { key, value, votes: 1 };
    this.ballots = plus(this.ballots, ballot);
    if (this.ballots.length === 8) this.byKey = new Map(this.ballots.map((each) => [each.key, each]));
    this.byKey?.set(key, ballot);
  }

  winners(): readonly T[] {
    const { ballots } = this;
    if (ballots.length < 2) return ballots.length ? [ballots[0].value] : NONE;
    return ballots
      .toSorted((a, b) => b.votes - a.votes)
      .slice(0, KEPT_VALUES)
      .map(({ value }) => value);
  }
}

/** No value has a tab, a bar or a comma. */
export function packCompanyProfile({ order, names, sites, phones, doors }: CompanyProfile): string {
  let text = "";
  for (let at = 0; at < names.length; at++)
    text += `${at ? "|" : ""}${names[at].words.join(" ")},${names[at].rarities},${names[at].form}`;
  text += "\t";
  for (let at = 0; at < sites.length; at++)
    text += `${at ? "|" : ""}${sites[at].domain},${sites[at].label},${sites[at].use}`;
  return `${text}\t${phones.length ? phones.join("|") : ""}\t${doors.length ? doors.join("|") : ""}\t${order}`;
}

export function unpackCompanyProfile(text: string): CompanyProfile {
  const parts = text.split("\t");
  return {
    order: Number(parts[4]),
    names: unpackList(parts[0], unpackName),
    sites: unpackList(parts[1], unpackSite),
    phones: unpackList(parts[2], Number),
    doors: unpackList(parts[3], Number),
  };
}

function unpackList<T>(text: string, unpack: (item: string) => T): readonly T[] {
  return !text ? NONE : text.includes("|") ? mapFew(text.split("|"), unpack) : [unpack(text)];
}

function unpackName(text: string): CompanyName {
  const first = text.indexOf(",");
  const second = text.indexOf(",", first + 1);
  return {
    words: text.slice(0, first).split(" "),
    rarities: text.slice(first + 1, second),
    form: text.slice(second + 1),
  };
}

function unpackSite(text: string): CompanySite {
  const first = text.indexOf(",");
  const second = text.indexOf(",", first + 1);
  const use = text.slice(second + 1) as CompanySite["use"];
  return { domain: text.slice(0, first), label: text.slice(first + 1, second), use };
}
