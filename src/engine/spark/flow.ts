import { append } from "../../base/collections.ts";
import type { Driver, Stage } from "./driver.ts";
import type { Setup } from "./job.ts";
import type { Step } from "./step.ts";

/** Runs steps one after another. Every step's messages are written to a folder, so a lost worker loses only its own tasks. */
export class Flow {
  private readonly folders = new Map<string, string[]>();
  private current: Setup;
  private shared: string | undefined = undefined;
  private count = 0;

  constructor(
    readonly driver: Driver,
    private readonly work: string,
    setup: Setup,
    private readonly onStep: (name: string) => void,
  ) {
    this.current = setup;
  }

  get setup(): Setup {
    return this.current;
  }

  revise(changes: Partial<Setup>): void {
    this.current = { ...this.current, ...changes };
    this.shared = undefined;
  }

  foldersOf({ name }: { readonly name: string }): readonly string[] {
    return this.folders.get(name) ?? [];
  }

  /** Takes folders that another run wrote as a channel. They are never removed. */
  adopt({ name }: { readonly name: string }, folders: readonly string[]): void {
    this.folders.set(name, [...folders]);
  }

  async drop(channel: { readonly name: string }): Promise<void> {
    for (const path of this.foldersOf(channel)) if (path.startsWith(this.work)) await this.driver.remove({ path });
    this.folders.delete(channel.name);
  }

  /** Returns a report for each task. */
  async run<Given, Report>(
    step: Step<Given, Report>,
    given: Given,
    options: Partial<Pick<Stage, "tasks" | "routes" | "files">> = {},
  ): Promise<Report[]> {
    const { name, reads = [], takes = [] } = step;
    const number = String(++this.count).padStart(2, "0");
    const output = `${this.work}/${number}-${name}`;
    this.onStep(name);
    this.shared ??= await this.share(`firmgraph-setup-${number}.json`, this.current);
    const { channels, reports } = await this.driver.run({
      step: name,
      setup: this.shared,
      given: given === undefined ? "" : await this.share(`firmgraph-given-${number}.json`, given),
      tasks: this.current.partitions,
      inputs: [...reads, ...takes].map((channel) => ({ channel: channel.name, folders: this.foldersOf(channel) })),
      output,
      ...options,
    });
    for (const channel of takes) await this.drop(channel);
    for (const channel of channels) append(this.folders, channel, `${output}/channel=${channel}`);
    return reports.flatMap((payload) => JSON.parse(payload));
  }

  private async share(name: string, content: unknown): Promise<string> {
    await this.driver.share({ name, text: JSON.stringify(content) });
    return name;
  }
}
