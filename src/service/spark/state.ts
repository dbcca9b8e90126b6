import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  countParts,
  MANIFEST,
  type Manifest,
  notWhole,
  parseManifest,
  requireParts,
  STATE,
} from "../../engine/spark/job.ts";
import type { Channel } from "../../engine/spark/mail.ts";
import type { FirmgraphError } from "../../model/errors.ts";

/** What a Spark job kept beside its tables, in a folder on this machine. */
export class KeptState {
  readonly manifest: Manifest;

  constructor(private readonly folder: string) {
    const path = join(folder, MANIFEST);
    this.manifest = parseManifest(existsSync(path) ? readFileSync(path, "utf8") : null, folder);
    for (const inner of Object.keys(this.manifest.parts ?? {})) {
      const own = join(folder, inner);
      const names = existsSync(own) ? readdirSync(own, { recursive: true, encoding: "utf8" }) : [];
      const files = names.map((name) => ({ inner: name, size: statSync(join(own, name)).size }));
      requireParts(this.manifest, folder, inner, countParts(files));
    }
  }

  /** The messages of a channel, some at a time, in any order. */
  async *batches<T>({ name }: Channel<T>): AsyncGenerator<T[]> {
    const { columnOf } = await import("../../read/parquet.ts");
    for (const inner of this.manifest.state[name] ?? []) {
      const folder = join(this.folder, STATE, inner);
      const files = existsSync(folder) ? readdirSync(folder).filter((file) => /^part-.*\.parquet$/.test(file)) : [];
      if (!files.length) throw this.incomplete(`${STATE}/${inner} is missing`);
      for (const file of files)
        for await (const payloads of columnOf(join(folder, file), "payload"))
          for (const payload of payloads) yield JSON.parse(payload);
    }
  }

  incomplete(fault: string): FirmgraphError {
    return notWhole(this.folder, fault);
  }
}
