import type { JobContext } from "./context.ts";
import type { Inbox, Line, Outbox } from "./mail.ts";

interface Named {
  readonly name: string;
}

/** One partition of a step. */
export interface Task {
  readonly context: JobContext;
  readonly partition: number;
  readonly partitions: number;
  readonly inbox: Inbox;
  readonly out: Outbox;
}

/** For input that need not fit in memory. */
export interface StreamingTask extends Omit<Task, "inbox"> {
  readonly lines: Iterable<Line>;
}

/** `Given` comes from the driver and `Report` goes to it, so neither may grow with the records. */
export type Step<Given = void, Report = void> = Named & {
  /** The channels that it reads and leaves for later steps, and those that it is the last to read. */
  readonly reads?: readonly Named[];
  readonly takes?: readonly Named[];
} & (
    | { run(task: Task, given: Given): Report }
    | { stream(task: StreamingTask, given: Given): Report | Promise<Report> }
  );
