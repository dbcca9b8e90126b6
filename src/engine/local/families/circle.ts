import { append, chunksOf } from "../../../base/collections.ts";
import { IdTable } from "../../../base/integers.ts";
import type { FamilyLink } from "../../../model/family.ts";
import type { Connection } from "../../../store/connection.ts";
import { linksAt } from "../../../store/family/blocks.ts";
import { claimsAt, hasClaims, type StoredClaim } from "../../../store/family/claims.ts";
import { type FamilyMember, membersBeside } from "../../../store/family/families.ts";
import { sidesAt } from "../../../store/family/sides.ts";
import type { FamilySide } from "../../steps/form.ts";

const COMPANIES_PER_READ = 5000;

/** Some companies, with all that links, claims, decisions and stored families connect to them. */
export class Circle {
  readonly companies = new IdTable();
  readonly links: FamilyLink[] = [];
  readonly claims = new Map<number, StoredClaim>();
  /** By decision. */
  readonly sides = new Map<number, FamilySide[]>();
  /** By company, as they are stored. */
  readonly members = new Map<number, FamilyMember>();
  private waiting: number[] = [];

  constructor(connection: Connection, seeds: Iterable<number>) {
    const hasAny = hasClaims(connection);
    for (const company of seeds) this.reach(company);
    while (this.waiting.length) {
      for (const some of chunksOf(this.waiting.splice(0), COMPANIES_PER_READ)) {
        this.followLinks(some, linksAt(connection, some));
        this.followClaims(hasAny ? claimsAt(connection, some, this.claims) : []);
        this.followSides(sidesAt(connection, some));
        for (const member of membersBeside(
          connection,
          some.filter((company) => !this.members.has(company)),
        )) {
          this.members.set(member.company, member);
          this.reach(member.company);
        }
      }
    }
  }

  /** Both ends are reached in the end, so a link is kept when it is read for its first. */
  private followLinks(companies: readonly number[], links: readonly FamilyLink[]): void {
    const inHand = new Set(companies);
    const seen = new Set<string>();
    for (const link of links) {
      const name = `${link.block} ${link.a} ${link.b}`;
      if (inHand.has(link.a) && !seen.has(name)) this.links.push(link);
      seen.add(name);
      this.reach(link.a);
      this.reach(link.b);
    }
  }

  private followClaims(claims: readonly StoredClaim[]): void {
    for (const claim of claims) {
      this.claims.set(claim.id, claim);
      for (const company of [claim.childCompany, claim.parentCompany]) if (company) this.reach(company);
    }
  }

  private followSides(sides: readonly FamilySide[]): void {
    for (const side of sides.filter(({ decision }) => !this.sides.has(decision))) {
      append(this.sides, side.decision, side);
      this.reach(side.company);
    }
  }

  private reach(company: number): void {
    if (this.companies.has(company)) return;
    this.companies.add(company);
    this.waiting.push(company);
  }
}
