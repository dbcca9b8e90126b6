// The order of the steps, from normalised records to families.

import { groupBy, sum } from "../../base/collections.ts";
import type { AnyLevel, Level } from "../../model/group.ts";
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

type Counts = { readonly partition: number } & Partial<Readonly<Record<AnyLevel, number>>>;

export class Resolution {
  /** Above every id that is given. */
  readonly nextIds: Record<AnyLevel, number>;

  /** One task connects up to `mostJoins` by itself. */
  constructor(
    private readonly flow: Flow,
    private readonly previous: Manifest | undefined,
    private readonly mostJoins: number,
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
    if (await this.connect(clusters.map(({ joins }) => joins))) {
      await flow.run(gatherParts, undefined);
      groups.push(...(await flow.run(joinChains, undefined)));
    }
    const [companyIds, locationIds] = await this.allotIds(["company", "location"], groups);
    const joins = await flow.run(nameCompanies, { firstIds: companyIds, targets: this.targets("company", groups) });
    await flow.run(nameLocations, { firstIds: locationIds, targets: this.targets("location", groups) });
    return {
      companies: sum(groups.map(({ company }) => company)),
      locations: sum(groups.map(({ location }) => location)),
      families: await this.formFamilies(joins),
    };
  }

  /** `joins` are those that decisions made. Returns the number of families. */
  private async formFamilies(joins: number[]): Promise<number> {
    const { flow } = this;
    if (flow.setup.hasClaims) {
      for (const step of [ask, answer]) await flow.run(step, undefined);
      joins.push(...(await flow.run(settle, undefined)));
    }
    await this.connect([...joins, ...(await flow.run(link, undefined))]);
    await flow.run(gatherRelatives, undefined);
    const formed = await flow.run(form, undefined);
    const [firstIds] = await this.allotIds(["family"], formed);
    await flow.run(nameFamilies, firstIds);
    return sum(formed.map(({ family }) => family));
  }

  /** `counts` are of the joins that each task made. Returns whether there are any. */
  private async connect(counts: readonly number[]): Promise<boolean> {
    const joins = sum(counts);
    if (joins) await this.flow.run(connect, undefined, joins <= this.mostJoins ? { tasks: 1 } : {});
    // In the first round each join was at only one of its ends, so that round cannot tell.
    for (let isSettled = joins <= this.mostJoins; !isSettled; )
      isSettled = (await this.flow.run(connect, undefined)).every(Boolean);
    return joins > 0;
  }

  /** For each level, the first new id of each partition. Ids have no gaps, so they stay as small as one machine's. */
  private async allotIds(levels: readonly AnyLevel[], groups: readonly Counts[]): Promise<number[][]> {
    const { flow, nextIds } = this;
    if (this.previous) await flow.run(inherit, Object.fromEntries(levels.map((level) => [level, nextIds[level]])));
    const heirs = this.previous ? await flow.run(countHeirs, undefined) : [];
    const [made, kept] = [groups, heirs].map((all) => groupBy<number, Counts>(all, ({ partition }) => partition));
    return levels.map((level) =>
      Array.from({ length: flow.setup.partitions }, (_, partition) => {
        const [all, old] = [made, kept].map((counts) =>
          sum(counts.get(partition)?.map((each) => each[level] ?? 0) ?? []),
        );
        nextIds[level] += all - old;
        return nextIds[level] - (all - old);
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
