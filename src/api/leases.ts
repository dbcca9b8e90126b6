import type { OpenQuestion } from "../model/question.ts";
import { LEASE_MILLISECONDS, MAX_STEWARDS } from "./limits.ts";

/** Which companies each steward is looking at. An answer changes its companies, so no two stewards get the same one. */
export class Leases {
  private readonly held = new Map<string, { readonly companies: readonly number[]; readonly until: number }>();

  /** Gives a steward the first questions that are free, in place of those that they had. No two are about one company. */
  take(steward: string, waiting: readonly OpenQuestion[], limit: number): OpenQuestion[] {
    const now = Date.now();
    this.held.delete(steward);
    for (const [other, { until }] of this.held)
      if (until <= now || this.held.size >= MAX_STEWARDS) this.held.delete(other);
    const busy = this.heldByOthers(steward);
    const taken: OpenQuestion[] = [];
    for (const question of waiting) {
      if (taken.length === limit) break;
      if (question.companies.some((company) => busy.has(company))) continue;
      for (const company of question.companies) busy.add(company);
      taken.push(question);
    }
    this.held.set(steward, { companies: taken.flatMap(({ companies }) => companies), until: now + LEASE_MILLISECONDS });
    return taken;
  }

  /** A steward who is at work keeps their questions, unless the hold has lapsed and been given to another. */
  renew(steward: string): void {
    const own = this.held.get(steward);
    if (own) this.held.set(steward, { ...own, until: Date.now() + LEASE_MILLISECONDS });
  }

  heldByOthers(steward: string): Set<number> {
    const others = [...this.held].filter(([name, { until }]) => name !== steward && until > Date.now());
    return new Set(others.flatMap(([, { companies }]) => companies));
  }
}
