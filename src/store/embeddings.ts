import type { Connection } from "./connection.ts";

export function readSketch(connection: Connection, model: string, text: string): string | undefined {
  return connection.value("SELECT sketch FROM embeddings WHERE model = ? AND text = ?", model, text);
}

/** The length of the model's stored vectors, if it has any. */
export function storedDimension(connection: Connection, model: string): number | undefined {
  return connection.value("SELECT length(vector) / 4 FROM embeddings WHERE model = ? LIMIT 1", model);
}

export function insertEmbedding(
  connection: Connection,
  model: string,
  text: string,
  sketch: string,
  vector: Float32Array,
): void {
  const bytes = Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
  connection.run(
    "INSERT INTO embeddings (model, text, sketch, vector) VALUES (?, ?, ?, ?)",
    model,
    text,
    sketch,
    bytes,
  );
}
