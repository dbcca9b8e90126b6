import { IntList, ListsBuilder, TextTable } from "../../base/integers.ts";
import type { Clustered } from "./cluster.ts";

/** The clusters of a run. A cluster's locations lie side by side, and so do its records. */
export class Clusters {
  /** The records of each location. */
  private readonly locations = new ListsBuilder();
  private readonly firstLocations = new IntList();
  private readonly signatureNumbers = new IntList();
  private readonly signatures = new TextTable();

  constructor() {
    this.firstLocations.push(0);
  }

  get count(): number {
    return this.signatureNumbers.length;
  }

  get locationCount(): number {
    return this.locations.count;
  }

  add({ locations, sizes, signatures }: Clustered): void {
    for (let location = 0; location < locations.starts.length - 1; location++) {
      for (let at = locations.starts[location]; at < locations.starts[location + 1]; at++)
        this.locations.items.push(locations.items[at]);
      this.locations.end();
    }
    const numbers = signatures.texts.map((text) => this.signatures.numberOf(text));
    sizes.forEach((size, index) => {
      this.firstLocations.push(this.firstLocations.at(this.count) + size);
      this.signatureNumbers.push(numbers[signatures.numbers[index]]);
    });
  }

  /** "" for a cluster with no hubs. */
  signatureOf(cluster: number): string {
    return this.signatures.texts[this.signatureNumbers.at(cluster)];
  }

  /** A cluster's locations run from its own first to that of the next cluster. */
  firstLocation(cluster: number): number {
    return this.firstLocations.at(cluster);
  }

  /** The position of a location's first record. Its records run to that of the next location. */
  firstRecord(location: number): number {
    return this.locations.starts.at(location);
  }

  /** Calls `visit` with each record of the locations from `start` up to `end`. */
  visitLocations(start: number, end: number, visit: (record: number) => void): void {
    for (let at = this.firstRecord(start); at < this.firstRecord(end); at++) visit(this.locations.items.at(at));
  }

  visitRecords(cluster: number, visit: (record: number) => void): void {
    this.visitLocations(this.firstLocation(cluster), this.firstLocation(cluster + 1), visit);
  }

  sizeOf(cluster: number): { records: number; locations: number } {
    const [start, end] = [this.firstLocation(cluster), this.firstLocation(cluster + 1)];
    return { records: this.firstRecord(end) - this.firstRecord(start), locations: end - start };
  }
}
