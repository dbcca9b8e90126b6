import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import type { KeyList } from "../../../match/candidates/key-lookup.ts";
import { keysIn } from "../../../match/candidates/record-keys.ts";
import { FirmgraphError } from "../../../model/errors.ts";
import type { NodeBatch } from "../../steps/node-batch.ts";
import type { Normalised } from "../../steps/normalise.ts";

const HELD_BYTES = 256 * 2 ** 20;

/** The keys of a batch, or where those are in an open file. Any thread can read them. */
export type KeptKeys =
  | KeyList
  | (Pick<KeyList, "ids" | "starts"> & { readonly file: number; readonly start: number; readonly length: number });

export function readKeys(kept: KeptKeys): KeyList {
  if (!("file" in kept)) return kept;
  const bytes = new Uint8Array(kept.length);
  readSync(kept.file, bytes, 0, kept.length, kept.start);
  return { ids: kept.ids, starts: kept.starts, ...keysIn(bytes.buffer) };
}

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

  keep({ nodes, keys }: Omit<Normalised, "unusable">): { nodes: NodeBatch; keys: KeptKeys } {
    const { texts } = nodes;
    if (!(texts instanceof Uint8Array)) return { nodes, keys };
    const keyBytes = new Uint8Array(keys.lows.buffer);
    this.held += texts.length + keyBytes.length;
    if (this.held <= this.limit || this.isClosed) return { nodes, keys };
    return {
      nodes: { ...nodes, texts: this.write(texts) },
      keys: { ids: keys.ids, starts: keys.starts, ...this.write(keyBytes), length: keyBytes.length },
    };
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.isClosed = true;
  }

  private write(bytes: Uint8Array): { file: number; start: number } {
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
    this.size += bytes.length;
    return { file: this.file, start: this.size - bytes.length };
  }
}
