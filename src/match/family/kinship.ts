// Weighs what two companies of a block have in common. Points add up, and `ENOUGH` of them make one family.
import { hasCharacters, runTogether } from "../../normalize/text.ts";
import { type BlockKind, isBare } from "./blocks.ts";
import type { Kin, KinSite } from "./kin.ts";
import { bestStem, type Stem } from "./stems.ts";
import { isRare, Sort } from "./word-worth.ts";

export const ENOUGH = 3;

const POINTS = {
  /** A phone, door or domain that is no agent's. */
  contact: 2,
  phoneAndDoor: 0.5,
  /** Only their names are known, so nothing else could have told them apart. */
  bare: 1,
  /** `zalvex.de` and `zalvex.fr`. */
  sameLabel: 1.5,
  /** `zalvexfoods.com` and `zalvexlogistics.com`, for two legal entities. In a directory, such names are of small firms that are strangers. */
  sisterLabels: -0.5,
  /** `zalvex.com` and `zalvexfoods.com`. */
  longerLabel: -1,
  otherLabels: -9,
};
/** A contact with names of more beginnings is an agent's, a mall's or a portal's. */
const MOST_BEGINNINGS = 5;
/** Whatever their names, this many companies on a domain are a group: if none is named after it, and if one is. */
const MOST_ON_A_DOMAIN = { unowned: 3, owned: 20 };
/** A stem is a trade if this many names, and this share of those with it, go on with a rare word of their own. */
const TRADE = { names: 4, share: 0.7 };

export interface Kinship {
  readonly points: number;
  /** What they have in common, in plain words. */
  readonly reason: string;
}

const NONE: Kinship = { points: 0, reason: "" };

/** What a block as a whole says of the value that its companies share. */
export class Block {
  private readonly isAgents: boolean;
  private readonly trades = new Map<string, boolean>();

  constructor(
    private readonly kind: BlockKind,
    private readonly kins: readonly Kin[],
  ) {
    this.isAgents = kind !== "name" && new Set(kins.map(({ names }) => names[0]?.words[0])).size > MOST_BEGINNINGS;
  }

  /** It gives nothing for less than `least`. */
  compare(a: Kin, b: Kin, least: number): Kinship {
    const { kind } = this;
    const contact = kind === "name" ? "" : sharedContact(kind, a, b);
    // Keys are hashes, so strangers can meet in a block.
    if (kind !== "name" && !contact) return NONE;
    if (kind === "domain" && this.isGroupsDomain(a, b)) return { points: ENOUGH, reason: `they share ${contact}` };
    if (!contact && haveOtherSites(a, b)) return NONE;
    const stem = bestStem(a, b, contact !== "");
    if (!stem.points) return NONE;
    const isTelling = contact !== "" && !this.isAgents;
    const points = stem.points + pointsBeside(stem, a, b) + (isTelling ? pointsForContacts(a, b) : 0);
    if (points < least || (!isTelling && this.isTrade(stem.words))) return NONE;
    const words = stem.words.join(hasCharacters(stem.words[0]) ? "" : " ");
    return { points, reason: `their names share "${words}"${isTelling ? `, and they share ${contact}` : ""}` };
  }

  private isGroupsDomain(a: Kin, b: Kin): boolean {
    const site = sharedSite(a, b) as KinSite;
    const uses = [a, b].map(({ sites }) => sites.find(({ domain }) => domain === site.domain)?.use);
    if (uses.includes("page") || [a, b].some(({ names }) => names[0]?.sorts.includes(Sort.institution))) return false;
    return this.kins.length <= MOST_ON_A_DOMAIN[uses.includes("own") ? "owned" : "unowned"];
  }

  private isTrade(stem: readonly string[]): boolean {
    if (this.kins.length < TRADE.names) return false;
    const text = stem.join(" ");
    let isTrade = this.trades.get(text);
    if (isTrade === undefined) {
      const users = this.kins.flatMap(({ names }) => (names[0]?.words.join(" ").includes(text) ? names[0] : []));
      const own = new Set(
        users.flatMap(({ words, sorts }) => words.find((word, at) => isRare(sorts[at]) && !stem.includes(word)) ?? []),
      );
      isTrade = own.size >= Math.max(TRADE.names, users.length * TRADE.share);
      this.trades.set(text, isTrade);
    }
    return isTrade;
  }
}

/** No stem makes up for these. */
function haveOtherSites(a: Kin, b: Kin): boolean {
  if (a.sites.length !== 1 || b.sites.length !== 1) return false;
  const [x, y] = [a.sites[0].label, b.sites[0].label];
  return a.isListed && b.isListed ? !x.startsWith(y) && !y.startsWith(x) : x[0] !== y[0];
}

function sharedSite(a: Kin, b: Kin): KinSite | undefined {
  return a.sites.find((site) => b.sites.some(({ domain }) => domain === site.domain));
}

function sharedContact(kind: Exclude<BlockKind, "name">, a: Kin, b: Kin): string {
  if (kind === "phone") return a.phones.some((phone) => b.phones.includes(phone)) ? "a phone number" : "";
  if (kind === "address") return a.doors.some((door) => b.doors.includes(door)) ? "an address" : "";
  const site = sharedSite(a, b);
  return site ? `the domain ${site.domain}` : "";
}

function pointsForContacts(a: Kin, b: Kin): number {
  return POINTS.contact + (sharedContact("phone", a, b) && sharedContact("address", a, b) ? POINTS.phoneAndDoor : 0);
}

function pointsBeside({ words }: Stem, a: Kin, b: Kin): number {
  if (isBare(a) && isBare(b)) return hasCharacters(words[0]) ? 0 : POINTS.bare;
  if (!a.sites.length || !b.sites.length) return isMisnamed(a) || isMisnamed(b) ? POINTS.otherLabels : 0;
  const startsLabel = ({ sites }: Kin): boolean => sites.some(({ label }) => label.startsWith(words[0]));
  const isLabel = ({ sites }: Kin): boolean => sites.some(({ label }) => label === runTogether(words));
  if (!startsLabel(a) || !startsLabel(b)) return sharedSite(a, b) ? 0 : POINTS.otherLabels;
  if (a.sites.some((x) => b.sites.some((y) => x.label === y.label))) return POINTS.sameLabel;
  if (a.names[0].form && b.names[0].form && !a.isListed && !b.isListed) return POINTS.sisterLabels;
  return isLabel(a) || isLabel(b) ? POINTS.longerLabel : POINTS.otherLabels;
}

/** A directory that takes names from websites calls many a small firm "Wix". */
function isMisnamed({ isListed, sites }: Kin): boolean {
  return isListed && sites.length > 0 && sites.every(({ use }) => use === "home");
}
