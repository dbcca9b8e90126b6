// Companies that links, claims or decisions connect are brought to their root, and formed into families there.
import { groupBy } from "../../../base/collections.ts";
import { formatIdHistory, type IdHistory, parseIdHistory, sharesOfFamily } from "../../../cluster/lasting-ids.ts";
import { type FamilySide, type FormedFamily, formCircle, type Relative } from "../../steps/form.ts";
import { isStrangerTo } from "../../steps/mentions.ts";
import { familyRow } from "../../steps/tables.ts";
import { JOINS, KEPT, ROWS } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import type { Tally } from "../tally.ts";
import { LINKS, sendToBlocks } from "./blocks.ts";
import { SETTLED_CLAIMS } from "./claims.ts";
import { Roots, vertexOfDecision } from "./components.ts";
import { FAMILY_ID_HISTORIES, FORMER_FAMILIES, INHERITED_IDS, idHistoryAmong, named, sendShares } from "./ids.ts";

interface Company extends Relative {
  readonly sides?: readonly FamilySide[];
}

/** A company with all that starts at it. */
interface Related extends Company {
  readonly root: number;
  readonly links: NonNullable<(typeof LINKS)["message"]>[];
  readonly claims: NonNullable<(typeof SETTLED_CLAIMS)["message"]>[];
  readonly idHistory: IdHistory;
  /** It was in a family after the run before. */
  readonly isPresent: boolean;
}

/** To its id. */
const RELATIVES = channel<Company>("relatives");
/** To its root. */
const RELATED = channel<Related>("related");
/** Where it was formed. */
const FAMILIES = channel<FormedFamily & { handle: number; names: string[]; idHistories: IdHistory[] }>(
  "formed-families",
);

/** Sends what the family steps need of one task's companies. */
export class RelativeSender {
  joins = 0;
  private readonly sent = new Map<number, number>();

  constructor(private readonly task: Task) {}

  send(relative: Relative, tally: Tally): void {
    const { context, out } = this.task;
    const company = relative.id;
    const sides =
      tally.sides &&
      Object.entries(tally.sides).flatMap(([name, records]): FamilySide | never[] => {
        const [decision, side] = name.split(" ").map(Number);
        const { kind, level } = context.decision(decision);
        return level === "family" && (side === 0 || side === 1) ? { decision, kind, side, company, records } : [];
      });
    for (const { decision } of sides ?? []) out.numbersFor(JOINS, company).push(company, vertexOfDecision(decision));
    this.joins += sides?.length ?? 0;
    out.send(RELATIVES, company, { ...relative, sides });
    sendToBlocks(this.task, relative, tally.sources, this.sent);
  }
}

export const gatherRelatives: Step = {
  name: "gather-relatives",
  takes: [RELATIVES, LINKS, SETTLED_CLAIMS, FORMER_FAMILIES, FAMILY_ID_HISTORIES, JOINS],
  run(task) {
    const { inbox, out } = task;
    const roots = new Roots(task);
    const links = groupBy(inbox.each(LINKS), ({ a }) => a);
    const claims = groupBy(inbox.each(SETTLED_CLAIMS), ({ childCompany }) => childCompany);
    const formers = new Map(inbox.each(FORMER_FAMILIES));
    const texts = new Map(inbox.each(FAMILY_ID_HISTORIES));
    const idHistories = new Map(
      [...formers.keys(), ...texts.keys()].map((id) => [id, parseIdHistory(texts.get(id), formers.get(id))]),
    );
    for (const company of inbox.each(RELATIVES)) {
      const { id } = company;
      if (!roots.isJoined(id)) continue;
      const root = roots.of(id);
      out.send(RELATED, root, {
        ...company,
        root,
        links: links.get(id) ?? [],
        claims: claims.get(id) ?? [],
        idHistory: idHistories.get(id) ?? [],
        isPresent: formers.has(id),
      });
      idHistories.delete(id);
    }
    for (const [id, idHistory] of idHistories)
      out.send(KEPT.idHistories, task.partition, [id, formatIdHistory(idHistory)]);
  },
};

export const form: Step<void, { partition: number; family: number }> = {
  name: "form",
  takes: [RELATED],
  run(task) {
    const { context, inbox, out, partition, partitions } = task;
    let count = 0;
    for (const [, related] of [...groupBy(inbox.each(RELATED), ({ root }) => root)].sort(([a], [b]) => a - b)) {
      const byId = new Map(related.map((company) => [company.id, company]));
      const claims = related.flatMap(({ companyProfile, claims: own }) =>
        own.map((claim) => ({
          ...claim,
          isStranger: claim.missing !== null && isStrangerTo(companyProfile, claim.parent),
        })),
      );
      const { formed } = formCircle(context.policies.company, related, {
        links: related.flatMap(({ links }) => links),
        claims: new Map(claims.entries()),
        sides: groupBy(
          related.flatMap(({ sides }) => sides ?? []),
          ({ decision }) => decision,
        ),
      });
      for (const family of formed) {
        const handle = count++ * partitions + partition;
        const members = family.members.map(({ company }) => byId.get(company) as Related);
        sendShares(task, "family", handle, sharesOfFamily(members));
        const [names, idHistories] = [members.map(({ name }) => name), members.map(({ idHistory }) => idHistory)];
        out.send(FAMILIES, partition, { ...family, handle, names, idHistories });
        for (const { id } of members) byId.delete(id);
      }
      for (const { id, idHistory } of byId.values())
        if (idHistory.length) out.send(KEPT.idHistories, partition, [id, formatIdHistory(idHistory)]);
    }
    return { partition, family: count };
  },
};

/** It is given the first new id of each partition. */
export const nameFamilies: Step<readonly number[]> = {
  name: "name-families",
  takes: [FAMILIES, INHERITED_IDS],
  run(task, firstIds) {
    const { inbox, out, partition } = task;
    for (const [family, { name, members, names, idHistories }, inherited] of named(
      task,
      "family",
      inbox.all(FAMILIES),
      firstIds,
    )) {
      out.send(KEPT.families, partition, [
        family,
        name,
        members.map(({ company, parent }): [number, number | null] => [company, parent]),
      ]);
      members.forEach((member, at) => {
        const idHistory = idHistoryAmong(task, family, inherited, idHistories[at]);
        if (idHistory) out.send(KEPT.idHistories, partition, [member.company, idHistory]);
        out.send(ROWS.families, partition, familyRow({ ...member, family, familyName: name, name: names[at] || null }));
      });
    }
  },
};
