import { sketchOf } from "../../../match/names/sketch.ts";
import type { SemanticConfig } from "../../../model/config.ts";
import type { Connection } from "../../../store/connection.ts";
import { insertEmbedding, readSketch, storedDimension } from "../../../store/embeddings.ts";
import { endpointFailure, fetchVectors } from "./endpoint.ts";

/** Gives the sketches of names. Those that the database lacks it fetches, and stores in the run's transaction. */
export class Embedder {
  private readonly stopping = new AbortController();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly config: SemanticConfig,
  ) {}

  /** Calls take turns, and once one has failed so do the rest. An empty name has an empty sketch. */
  sketches(names: readonly string[]): Promise<string[]> {
    const result = this.last.then(async () => {
      const read = (name: string): string | undefined => name && readSketch(this.connection, this.config.model, name);
      const missing = [...new Set(names)].filter((name) => read(name) === undefined);
      for (let at = 0; at < missing.length; at += this.config.batchSize)
        await this.embed(missing.slice(at, at + this.config.batchSize));
      return names.map(read) as string[];
    });
    this.last = result;
    return result;
  }

  /** After this nothing more is written, so the transaction can end. */
  async close(): Promise<void> {
    this.stopping.abort();
    await this.last.catch(() => {});
  }

  private async embed(names: readonly string[]): Promise<void> {
    const { connection, config } = this;
    const vectors = await fetchVectors(config, names, this.stopping.signal);
    const dimension = storedDimension(connection, config.model) ?? vectors[0].length;
    vectors.forEach((vector, index) => {
      if (vector.length !== dimension)
        throw endpointFailure(
          config,
          `gave ${vector.length} numbers for a name, and before ${dimension}. Another model needs another name`,
        );
      insertEmbedding(connection, config.model, names[index], sketchOf(vector), vector);
    });
  }
}
