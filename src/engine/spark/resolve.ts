// The order of the steps, from normalised records to families.
import { groupBy } from "../../base/collections.ts";
import type { Tier } from "../../model/family.ts";
import type { Level } from "../../model/group.ts";
import type { Flow } from "./flow.ts";
import type { GroupsReport } from "./groups.ts";
import type { Manifest, Totals } from "./job.ts";
import { link } from "./steps/blocks.ts";
import { gatherParts, joinChains } from "./steps/chains.ts";
import { answer, ask, settle } from "./steps/claims.ts";
import { connect } from "./steps/components.ts";
import { form, gatherRelatives, nameFamilies } from "./steps/families.ts";
import { countHeirs, inherit } from "./steps/ids.ts";
import { index, offer } from "./steps/keys.ts";
import { group, route } from "./steps/neighbourhoods.ts";
import { introduce, pair, score } from "./steps/pairs.ts";
import { type Naming, nameCompanies, nameLocations } from "./steps/publish.ts";

type Counts = { readonly partition: number } & Partial<Readonly<Record<Tier, number>>>;

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export class Resolution {
  /** Above every id that is given. */
  readonly nextIds: Record<Tier, number>;

  /** One task connects up to `mostBonds` by itself. */
  constructor(
    private readonly flow: Flow,
    private readonly previous: Manifest | undefined,
    private readonly mostBonds: number,
  ) {
    this.nextIds = { company: 1, location: 1, family: 1, ...previous?.nextIds };
  }

  async run(): Promise<Pick<Totals, "companies" | "locations" | "families">> {
    const { flow } = this;
    for (const step of [offer, index, introduce, pair]) await flow.run(step, undefined);
    await this.connect(await flow.run(score, undefined));
    await flow.run(route, undefined);
    const clusters = await flow.run(group, undefined);
    const groups: GroupsReport[] = [...clusters];
    if (await this.connect(clusters.map(({ bonds }) => bonds))) {
      await flow.run(gatherParts, undefined);
      groups.push(...(await flow.run(joinChains, undefined)));
    }
    const [companyIds, locationIds] = await this.allotIds(["company", "location"], groups);
    const bonds = await flow.run(nameCompanies, { firstIds: companyIds, targets: this.targets("company", groups) });
    await flow.run(nameLocations, { firstIds: locationIds, targets: this.targets("location", groups) });
    return {
      companies: sum(groups.map(({ company }) => company)),
      locations: sum(groups.map(({ location }) => location)),
      families: await this.formFamilies(bonds),
    };
  }

  /** `bonds` are those that decisions made. Returns the number of families. */
  private async formFamilies(bonds: number[]): Promise<number> {
    const { flow } = this;
    if (flow.setup.hasClaims) {
      for (const step of [ask, answer]) await flow.run(step, undefined);
      bonds.push(...(await flow.run(settle, undefined)));
    }
    await this.connect([...bonds, ...(await flow.run(link, undefined))]);
    await flow.run(gatherRelatives, undefined);
    const formed = await flow.run(form, undefined);
    const [firstIds] = await this.allotIds(["family"], formed);
    await flow.run(nameFamilies, firstIds);
    return sum(formed.map(({ family }) => family));
  }

  /** `counts` are of the bonds that each task made. Returns whether there are any. */
  private async connect(counts: readonly number[]): Promise<boolean> {
    const bonds = sum(counts);
    if (bonds) await this.flow.run(connect, undefined, bonds <= this.mostBonds ? { tasks: 1 } : {});
    // In the first round each bond was at only one of its ends, so that round cannot tell.
    for (let isSettled = bonds <= this.mostBonds; !isSettled; )
      isSettled = (await this.flow.run(connect, undefined)).every(Boolean);
    return bonds > 0;
  }

  /** For each tier, the first new id of each partition. Ids have no gaps, so they stay as small as one machine's. */
  private async allotIds(tiers: readonly Tier[], groups: readonly Counts[]): Promise<number[][]> {
    const { flow, nextIds } = this;
    if (this.previous) await flow.run(inherit, Object.fromEntries(tiers.map((tier) => [tier, nextIds[tier]])));
    const heirs = this.previous ? await flow.run(countHeirs, undefined) : [];
    const [made, kept] = [groups, heirs].map((all) => groupBy<number, Counts>(all, ({ partition }) => partition));
    return tiers.map((tier) =>
      Array.from({ length: flow.setup.partitions }, (_, partition) => {
        const [all, old] = [made, kept].map((counts) =>
          sum(counts.get(partition)?.map((each) => each[tier] ?? 0) ?? []),
        );
        nextIds[tier] += all - old;
        return nextIds[tier] - (all - old);
      }),
    );
  }

  /** A field that a person set follows most of the records that it was set on. */
  private targets(level: Level, groups: readonly GroupsReport[]): Naming["targets"] {
    const votes = groups
      .flatMap(({ setVotes }) => setVotes)
      .filter(([number]) => this.flow.setup.decisions[number - 1].level === level);
    votes.sort((a, b) => a[0] - b[0] || b[2] - a[2] || a[3] - b[3]);
    return [...groupBy(votes, ([decision]) => decision)].map(([decision, [best]]) => [decision, best[1]]);
  }
}
