import type { Profile } from "../model/record.ts";
import { businessCode } from "./business.ts";
import { type KeyList, PAGE_SPAN } from "./key-index.ts";
import { KeyKind, withKind } from "./keys.ts";
import type { Model } from "./model.ts";

export const twinKey = ({ fingerprint }: Profile): number => withKind(fingerprint, KeyKind.twin);

/** Gathers the keys of records. */
export class KeyListBuilder {
  private readonly ids: number[] = [];
  private readonly starts = [0];
  private keys = new Float64Array(64);
  private owners = new Uint32Array(64);
  private length = 0;

  constructor(private readonly model: Model) {}

  add(id: number, profile: Profile): this {
    const business = businessCode(profile);
    this.sink(twinKey(profile), 0);
    for (const { rule } of this.model.rules) rule.keys?.(profile, this.sink, business);
    this.ids.push(id);
    this.starts.push(this.length);
    return this;
  }

  build(): KeyList {
    const { length, keys } = this;
    const pages = new Uint16Array(length);
    const lows = new Uint32Array(length);
    for (let at = 0; at < length; at++) {
      pages[at] = keys[at] / PAGE_SPAN;
      lows[at] = keys[at] >>> 0;
    }
    return {
      ids: Int32Array.from(this.ids),
      starts: Int32Array.from(this.starts),
      pages,
      lows,
      owners: this.owners.slice(0, length),
    };
  }

  /** A record holds a key once, however many of its values give it. */
  private readonly sink = (key: number, owner: number): void => {
    for (let at = this.starts[this.ids.length]; at < this.length; at++) if (this.keys[at] === key) return;
    if (this.length === this.keys.length) {
      const [keys, owners] = [new Float64Array(this.length * 4), new Uint32Array(this.length * 4)];
      keys.set(this.keys);
      owners.set(this.owners);
      [this.keys, this.owners] = [keys, owners];
    }
    this.keys[this.length] = key;
    this.owners[this.length++] = owner;
  };
}
