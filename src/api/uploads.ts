import { randomUUID } from "node:crypto";
import { createWriteStream, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { FirmgraphError } from "../model/errors.ts";
import type { Input } from "../read/inputs.ts";
import { withinLimit } from "./body.ts";
import { MAX_KEPT_UPLOADS, UPLOAD_LIFETIME_MILLISECONDS } from "./limits.ts";

interface Upload {
  usedAt: number;
  /** Jobs that are reading it, or waiting to. */
  users: number;
}

/** Uploaded files, kept in a private temporary folder under names that the server makes. */
export class Uploads {
  private folder: string | undefined = undefined;
  private readonly kept = new Map<string, Upload>();

  constructor(readonly maxBytes: number) {}

  tooLarge(): FirmgraphError {
    const megabytes = Math.round(this.maxBytes / 2 ** 20);
    return new FirmgraphError(
      "TOO_LARGE",
      `An upload is at most ${megabytes} MB. Compress it, or load it with "firmgraph ingest".`,
    );
  }

  async save(body: AsyncIterable<Uint8Array>): Promise<{ upload: string; bytes: number }> {
    const limited = withinLimit(body, this.maxBytes, () => this.tooLarge());
    const { id } = await this.make((path) => pipeline(limited, createWriteStream(path)));
    return { upload: id, bytes: statSync(this.pathOf(id)).size };
  }

  /** Has `write` make a file, which is then kept as an upload is. */
  async make<T>(write: (path: string) => Promise<T>): Promise<{ id: string; result: T }> {
    this.makeRoom();
    const id = randomUUID();
    const upload = { usedAt: Date.now(), users: 1 };
    this.kept.set(id, upload);
    try {
      const result = await write(this.pathOf(id));
      [upload.users, upload.usedAt] = [0, Date.now()];
      return { id, result };
    } catch (error) {
      this.drop(id);
      throw error;
    }
  }

  /** Keeps the file for as long as `work` runs. */
  use<T>(
    request: { upload: string; fileName: string },
    work: (file: Exclude<Input, string>) => Promise<T>,
  ): Promise<T> {
    const upload = this.kept.get(request.upload);
    if (!upload)
      throw new FirmgraphError("NOT_FOUND", "There is no such upload: it may have expired. Upload the file again.");
    upload.users++;
    return work({ path: this.pathOf(request.upload), name: basename(request.fileName) }).finally(() => {
      upload.users--;
      upload.usedAt = Date.now();
    });
  }

  clear(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private pathOf(id: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), "firmgraph-uploads-"));
    return join(this.folder, id);
  }

  private makeRoom(): void {
    const idle = [...this.kept].filter(([, { users }]) => !users).sort((a, b) => a[1].usedAt - b[1].usedAt);
    for (const [id, { usedAt }] of idle) {
      if (this.kept.size >= MAX_KEPT_UPLOADS || Date.now() - usedAt > UPLOAD_LIFETIME_MILLISECONDS) this.drop(id);
    }
    if (this.kept.size >= MAX_KEPT_UPLOADS)
      throw new FirmgraphError(
        "BUSY",
        `${MAX_KEPT_UPLOADS} uploads are waiting to be loaded. Try again when one is done.`,
      );
  }

  private drop(id: string): void {
    this.kept.delete(id);
    rmSync(this.pathOf(id), { force: true });
  }
}
