// A client that is still sending when the connection closes sees a broken pipe, and never the answer.
import { setTimeout as sleep } from "node:timers/promises";

const IDLE_MILLISECONDS = 500;
const LONGEST_MILLISECONDS = 15_000;

/** Yields a body of at most `limit` bytes. Of a larger one it reads and drops the rest, for a while, and then throws. */
export async function* withinLimit(
  body: AsyncIterable<Uint8Array>,
  limit: number,
  tooLarge: () => Error,
): AsyncGenerator<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  let bytes = 0;
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    bytes += next.value.length;
    if (bytes > limit) {
      await discard(chunks);
      throw tooLarge();
    }
    yield next.value;
  }
}

export async function discard(chunks: AsyncIterator<Uint8Array> | undefined): Promise<void> {
  const deadline = Date.now() + LONGEST_MILLISECONDS;
  while (chunks && Date.now() < deadline) {
    const waiting = new AbortController();
    const idle = sleep(IDLE_MILLISECONDS, undefined, { signal: waiting.signal });
    const next = await Promise.race([chunks.next(), idle]).catch(() => undefined);
    waiting.abort();
    if (!next || next.done) return;
  }
}
