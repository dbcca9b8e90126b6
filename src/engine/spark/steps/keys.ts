// The key index, spread over the partitions. Homes offer their keys, and learn each one's grade and other holders.

import { chunksOf, groupBy } from "../../../base/collections.ts";
import { distribute, IntList, listAt } from "../../../base/integers.ts";
import { Numbering } from "../../../base/numbering.ts";
import { firstOf } from "../../../match/candidates/finder.ts";
import { keyAt } from "../../../match/candidates/key-lookup.ts";
import { countsOwners, distinctOwners, gradeOf, KeyKind, kindOf, pairLimit } from "../../../match/candidates/keys.ts";
import { outlineOf } from "../../../match/candidates/outline.ts";
import { KeyListBuilder } from "../../../match/candidates/record-keys.ts";
import { NODES } from "../channels.ts";
import { channel, numberChannel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { type ReceivedNode, received } from "../wire-node.ts";

/**
 * At its home, for each lead: its outline, how many keys it holds, how many more it asks about, how many twins it has, and
 * then those keys and the twins' ids. An outline is the id, the fingerprint and the five numbers of the outline.
 */
export const LEADS = numberChannel("leads");
export const OUTLINE_NUMBERS = 7;
/** At its home: the outlines alone. */
export const OWN_OUTLINES = numberChannel("own-outlines");

/** To the key: a key, an owner and a holder. For a star, the holder's fingerprint stands in the owner's place. */
const ENTRIES = numberChannel("entries");
/** To the key, from a home that has a crowd of its holders, or that only asks. So a hot key costs its partition little. */
const CROWDS = channel<[key: number, home: number, holders: number, owners: number[], firstHolder: number]>("crowds");
/** To each home that has the key: the key, its grade, how many ids follow, and its holders or a crowded star's centre. */
export const REPLIES = numberChannel("replies");
/** To the centre of a crowded star: its id, and the home of some holder. */
export const HOLDER_HOMES = numberChannel("holder-homes");

const LEADS_AT_A_TIME = 500;

/** A key's lowest bits are its kind. */
const addressOf = (key: number): number => Math.floor(key / 16);
const limitOf = (key: number): number => Math.max(pairLimit(key), 1);

/** Entries, gathered by their keys. */
class Entries {
  readonly keys = new Numbering();
  private readonly numbers = new IntList();
  readonly owners: number[] = [];
  readonly holders: number[] = [];

  add(key: number, owner: number, holder: number): void {
    this.numbers.push(this.keys.numberOf(key));
    this.owners.push(owner);
    this.holders.push(holder);
  }

  forEachKey(visit: (key: number, entries: Int32Array) => void): void {
    const lists = distribute(this.numbers.length, this.keys.size, (at) => this.numbers.at(at));
    for (let number = 0; number < this.keys.size; number++) visit(this.keys.valueAt(number), listAt(lists, number));
  }

  /** The different owners, as far as they are counted. For a star, the least fingerprint, whose holder is its centre. */
  summarise(key: number, entries: Int32Array): { owners: number[]; first: number } {
    if (kindOf(key) === KeyKind.star && entries.length) {
      const first = entries.reduce((least, at) => (this.owners[at] < this.owners[least] ? at : least));
      return { owners: [this.owners[first]], first: this.holders[first] };
    }
    const owners = countsOwners(key) ? distinctOwners(entries.map((at) => this.owners[at])).view() : [];
    return { owners: Array.from(owners), first: 0 };
  }
}

export const offer: Step = {
  name: "offer",
  reads: [NODES],
  run(task) {
    const { context, inbox, out, partition } = task;
    const { model } = context;
    const askers = model.rules.filter(({ rule }) => rule.asks);
    const entries = new Entries();
    const asked = new Set<number>();
    const twinsByFingerprint = [...groupBy(inbox.each(NODES), (wire) => wire[4]).values()];
    for (const some of chunksOf(twinsByFingerprint, LEADS_AT_A_TIME)) {
      const leads = some.map((twins) => firstOf(twins.map((wire) => received(context, wire))) as ReceivedNode);
      const builder = new KeyListBuilder(model, leads.length);
      for (const { fingerprint, profile } of leads) builder.add(0, fingerprint, profile);
      const list = builder.build();
      leads.forEach(({ wire: [id], fingerprint, profile }, position) => {
        const { latitude, longitude, siteCode, countryCode, initials } = outlineOf(profile);
        const [start, end] = [list.starts[position], list.starts[position + 1]];
        const asks = askers.flatMap(({ rule }) => rule.asks?.(profile) ?? []);
        const message = out.numbersFor(LEADS, partition);
        for (const list of [out.numbersFor(OWN_OUTLINES, partition), message])
          list.push(id, fingerprint, latitude, longitude, siteCode, countryCode, initials);
        message.push(end - start, asks.length, some[position].length - 1);
        for (let at = start; at < end; at++) {
          const key = keyAt(list, at);
          message.push(key);
          if (at > start && kindOf(key) !== KeyKind.lookup)
            entries.add(key, kindOf(key) === KeyKind.star ? fingerprint : list.owners[at], id);
        }
        for (const key of asks) {
          message.push(key);
          asked.add(key);
        }
        for (const [twin] of some[position]) if (twin !== id) message.push(twin);
      });
    }
    sendEntries(task, entries);
    for (const key of asked) out.send(CROWDS, addressOf(key), [key, partition, 0, [], 0]);
  },
};

function sendEntries({ out, partition }: Task, entries: Entries): void {
  entries.forEachKey((key, own) => {
    if (own.length > limitOf(key)) {
      const { owners, first } = entries.summarise(key, own);
      out.send(CROWDS, addressOf(key), [key, partition, own.length, owners, first]);
      return;
    }
    const message = out.numbersFor(ENTRIES, addressOf(key));
    for (let at = 0; at < own.length; at++) message.push(key, entries.owners[own[at]], entries.holders[own[at]]);
  });
}

export const index: Step = {
  name: "index",
  takes: [ENTRIES, CROWDS],
  run({ inbox, out, partitions }) {
    const entries = new Entries();
    const numbers = inbox.numbers(ENTRIES);
    for (let at = 0; at < numbers.length; at += 3) entries.add(numbers[at], numbers[at + 1], numbers[at + 2]);
    const crowdsByKey = groupBy(inbox.each(CROWDS), ([key]) => key);
    for (const key of crowdsByKey.keys()) entries.keys.numberOf(key);
    entries.forEachKey((key, own) => {
      const crowds = crowdsByKey.get(key) ?? [];
      const holders = crowds.reduce((sum, crowd) => sum + crowd[2], own.length);
      if (holders < 2) return;
      const summaries = [entries.summarise(key, own), ...crowds.map(([, , , owners, first]) => ({ owners, first }))];
      const grade = gradeOf(key, { holders, owners: distinctOwners(summaries.flatMap((each) => each.owners)).length });
      const all = Array.from(own, (at) => entries.holders[at]);
      const homes = new Set([...all.map((id) => id % partitions), ...crowds.map(([, home]) => home)]);
      const isCrowded = holders > limitOf(key);
      const centre = isCrowded && kindOf(key) === KeyKind.star ? centreOf(summaries) : 0;
      const ids = centre ? [centre] : isCrowded ? [] : all;
      for (const home of homes) {
        out.numbersFor(REPLIES, home).push(key, grade, ids.length, ...ids);
        if (centre) out.numbersFor(HOLDER_HOMES, centre).push(centre, home);
      }
    });
  },
};

/** Leads differ in their fingerprints, so those alone give their order. */
function centreOf(summaries: readonly { owners: number[]; first: number }[]): number {
  return summaries
    .filter(({ first }) => first)
    .reduce((least, each) => (each.owners[0] < least.owners[0] ? each : least)).first;
}

/** Where a lead's message starts, and where its held keys, its asked keys and its twins start and end. */
export interface LeadAt {
  readonly outline: number;
  readonly held: number;
  readonly asked: number;
  readonly twins: number;
  readonly end: number;
}

export function* leadsIn(numbers: Float64Array): Generator<LeadAt> {
  for (let outline = 0; outline < numbers.length; ) {
    const held = outline + OUTLINE_NUMBERS + 3;
    const asked = held + numbers[outline + OUTLINE_NUMBERS];
    const twins = asked + numbers[outline + OUTLINE_NUMBERS + 1];
    const end = twins + numbers[outline + OUTLINE_NUMBERS + 2];
    yield { outline, held, asked, twins, end };
    outline = end;
  }
}
