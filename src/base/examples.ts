/** A count of rows, with the first few. */
export class Examples {
  count = 0;
  readonly first: string[] = [];

  constructor(
    private readonly noun = "row",
    private readonly shown = 10,
  ) {}

  add(example: string): void {
    if (this.count++ < this.shown) this.first.push(example);
  }

  /** Such as `3 rows (a; b; c)`. */
  toString(): string {
    const more = this.count > this.shown ? "; and others" : "";
    return `${this.count.toLocaleString("en")} ${this.noun}${this.count === 1 ? "" : "s"} (${this.first.join("; ")}${more})`;
  }
}
