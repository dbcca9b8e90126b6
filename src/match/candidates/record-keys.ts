import type { Profile } from "../../model/record.ts";
import type { Model } from "../model/model.ts";
import { businessCode } from "../names/business.ts";
import type { KeyList } from "./key-lookup.ts";
import { LOW_SPAN } from "./key-lookup.ts";
import { KeyKind, type KeySink, kindOf, withKind } from "./keys.ts";
import { putLookupKeys } from "./value-keys.ts";

const USUAL_KEYS = 24;
const KEY_BYTES = 10;

/** The keys of a list lie in one buffer. */
export function keysIn(buffer: ArrayBufferLike): Pick<KeyList, "highs" | "lows" | "owners"> {
  const length = buffer.byteLength / KEY_BYTES;
  return {
    lows: new Uint32Array(buffer, 0, length),
    owners: new Uint32Array(buffer, length * 4, length),
    highs: new Uint16Array(buffer, length * 8, length),
  };
}

/** Gathers the keys of records. */
export class KeyListBuilder implements KeySink {
  private readonly ids: number[] = [];
  private readonly starts = [0];
  private highs: Uint16Array;
  private lows: Uint32Array;
  private owners: Uint32Array;
  private first = 0;
  private order = 0;
  private length = 0;

  constructor(
    private readonly model: Model,
    expectedRecords = 1,
  ) {
    this.highs = new Uint16Array(expectedRecords * USUAL_KEYS);
    this.lows = new Uint32Array(this.highs.length);
    this.owners = new Uint32Array(this.highs.length);
  }

  add(id: number, fingerprint: number, profile: Profile): this {
    const { rules } = this.model;
    const business = businessCode(profile);
    this.order = Math.floor(fingerprint / 2 ** 20);
    this.put(withKind(fingerprint, KeyKind.twin), 0);
    for (let at = 0; at < rules.length; at++) rules[at].rule.keys?.(profile, this, business);
    putLookupKeys(profile, this);
    this.ids.push(id);
    this.starts.push(this.length);
    this.first = this.length;
    return this;
  }

  /** A record holds a key once, however many of its values give it. A star's owners are in the order of their fingerprints. */
  put(key: number, owner: number): void {
    if (this.length === this.lows.length) this.grow();
    const { highs, lows, length } = this;
    highs[length] = key / LOW_SPAN;
    lows[length] = key;
    for (let at = this.first; at < length; at++) if (lows[at] === lows[length] && highs[at] === highs[length]) return;
    this.owners[this.length++] = kindOf(lows[length]) === KeyKind.star ? this.order : owner;
  }

  /** Its keys are in memory that threads share. */
  build(): KeyList {
    const { length } = this;
    const keys = keysIn(new SharedArrayBuffer(length * KEY_BYTES));
    for (const part of ["highs", "lows", "owners"] as const) keys[part].set(this[part].subarray(0, length));
    return { ids: new Int32Array(this.ids), starts: new Int32Array(this.starts), ...keys };
  }

  private grow(): void {
    const { highs, lows, owners, length } = this;
    this.highs = new Uint16Array(length * 2);
    this.lows = new Uint32Array(length * 2);
    this.owners = new Uint32Array(length * 2);
    this.highs.set(highs);
    this.lows.set(lows);
    this.owners.set(owners);
  }
}
