// Steps talk by messages. Each has a channel and an address, and goes to the partition that is its address modulo their
// number. Spark sees only long lines of many messages, since its cost is by the row.

/** Its messages are JSON. `message` is never set: it only carries the type. */
export interface Channel<T> {
  readonly name: string;
  readonly message?: T;
}

/** Its messages are runs of numbers, which arrive laid end to end. */
export interface NumberChannel {
  readonly name: string;
  readonly isOfNumbers: true;
}

export interface Line {
  readonly channel: string;
  readonly address: number;
  readonly payload: string;
}

const LINE_CHARACTERS = 1 << 17;
const LINE_NUMBERS = 1 << 13;

export function channel<T>(name: string): Channel<T> {
  return { name };
}

export function numberChannel(name: string): NumberChannel {
  return { name, isOfNumbers: true };
}

export class Inbox {
  private readonly payloads = new Map<string, string[]>();

  constructor(lines: Iterable<Line>) {
    for (const { channel: name, payload } of lines) {
      if (!this.payloads.has(name)) this.payloads.set(name, []);
      this.payloads.get(name)?.push(payload);
    }
  }

  /** A channel can be read once. Its messages come in any order. */
  *each<T>({ name }: Channel<T>): Generator<T> {
    const payloads = this.payloads.get(name) ?? [];
    for (let payload = payloads.pop(); payload !== undefined; payload = payloads.pop()) yield* JSON.parse(payload);
  }

  all<T>(from: Channel<T>): T[] {
    return [...this.each(from)];
  }

  numbers({ name }: NumberChannel): Float64Array {
    const payloads = this.payloads.get(name)?.splice(0) ?? [];
    const bytes = Buffer.allocUnsafeSlow(payloads.reduce((sum, text) => sum + Buffer.byteLength(text, "base64"), 0));
    payloads.reduce((at, text) => at + bytes.write(text, at, "base64"), 0);
    return new Float64Array(bytes.buffer);
  }
}

/** The messages of one channel for one partition that are not written yet. */
interface Pending {
  text: string;
  numbers: number[];
}

export class Outbox {
  private readonly pending = new Map<string, Pending[]>();

  constructor(
    private readonly partitions: number,
    private readonly write: (line: Line) => void,
  ) {}

  send<T>({ name }: Channel<T>, address: number, message: NoInfer<T>): void {
    const partition = address % this.partitions;
    const pending = this.pendingFor(name, partition);
    pending.text += (pending.text ? "," : "[") + JSON.stringify(message);
    if (pending.text.length > LINE_CHARACTERS) this.flushOne(name, partition, pending);
  }

  /** The list that one message is to be pushed to, whole, before the next call. */
  numbersFor({ name }: NumberChannel, address: number): number[] {
    const partition = address % this.partitions;
    const pending = this.pendingFor(name, partition);
    if (pending.numbers.length > LINE_NUMBERS) this.flushOne(name, partition, pending);
    return pending.numbers;
  }

  /** Writes a large message by itself. It keeps its address, so it can be sent before the partitions are counted. */
  post<T>({ name }: Channel<T>, address: number, message: NoInfer<T>): void {
    this.write({ channel: name, address, payload: JSON.stringify([message]) });
  }

  flush(): void {
    for (const [name, all] of this.pending)
      all.forEach((pending, partition) => {
        this.flushOne(name, partition, pending);
      });
  }

  private pendingFor(name: string, partition: number): Pending {
    let all = this.pending.get(name);
    if (!all) {
      all = Array.from({ length: this.partitions }, () => ({ text: "", numbers: [] }));
      this.pending.set(name, all);
    }
    return all[partition];
  }

  private flushOne(name: string, address: number, pending: Pending): void {
    const { text, numbers } = pending;
    if (!text && !numbers.length) return;
    const payload = text ? `${text}]` : Buffer.from(new Float64Array(numbers).buffer).toString("base64");
    this.write({ channel: name, address, payload });
    pending.text = "";
    pending.numbers = [];
  }
}
