import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import type { KeyList } from "../../match/key-index.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Normalised } from "./tasks/normalise.ts";

const HELD_BYTES = 256 * 2 ** 20;

/** Keeps the first batches of a run in memory, and the bulk of later ones in a nameless file beside the database. */
export class Spill {
  private file: number | undefined = undefined;
  private held = 0;
  private isClosed = false;
  private size = 0;

  constructor(
    private readonly database: string,
    private readonly limit = HELD_BYTES,
  ) {}

  /** The same batch, and the function that gives its keys. */
  keep({ nodes, keys }: Omit<Normalised, "unusable">): Pick<Normalised, "nodes"> & { readKeys(): KeyList } {
    const { texts } = nodes;
    if (!(texts instanceof Uint8Array)) return { nodes, readKeys: () => keys };
    this.held += texts.length + keys.pages.byteLength + keys.lows.byteLength + keys.owners.byteLength;
    if (this.held <= this.limit || this.isClosed) return { nodes, readKeys: () => keys };
    const start = this.write(texts);
    return { nodes: { ...nodes, texts: { file: this.file as number, start } }, readKeys: this.keepKeys(keys) };
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.isClosed = true;
  }

  private keepKeys(keys: KeyList): () => KeyList {
    const { ids, starts } = keys;
    const { length } = keys.lows;
    const [pages, lows, owners] = [this.write(keys.pages), this.write(keys.lows), this.write(keys.owners)];
    return () => ({
      ids,
      starts,
      pages: this.read(new Uint16Array(length), pages),
      lows: this.read(new Uint32Array(length), lows),
      owners: this.read(new Uint32Array(length), owners),
    });
  }

  private write(bytes: NodeJS.ArrayBufferView): number {
    try {
      if (this.file === undefined) {
        const path = `${this.database}-${randomUUID()}`;
        this.file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.file, bytes);
    } catch (cause) {
      throw new FirmgraphError(
        "STORAGE",
        `The load needs room beside ${this.database}, and the disk is full or failing. Nothing was changed. Free some space and try again.`,
        { cause },
      );
    }
    this.size += bytes.byteLength;
    return this.size - bytes.byteLength;
  }

  private read<T extends NodeJS.ArrayBufferView>(into: T, position: number): T {
    readSync(this.file as number, into, 0, into.byteLength, position);
    return into;
  }
}
