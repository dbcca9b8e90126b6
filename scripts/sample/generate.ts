import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { contentHasher, contentKeyOf } from "../../src/engine/steps/row-identity.ts";
import { FACEBOOK, GOOGLE, type List, WEBSITES } from "./lists.ts";
import { Random } from "./random.ts";
import { REGISTER_COLUMNS, registerEntries } from "./register.ts";
import { type Branch, type Business, World } from "./world.ts";

const FRAGMENT_EVERY = 500;

export class LineWriter {
  private readonly file: number;
  private pending = "";

  constructor(path: string, header: string) {
    this.file = openSync(path, "w");
    if (header) this.write(header);
  }

  write(line: string): void {
    this.pending += `${line}\n`;
    if (this.pending.length > 1 << 18) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.file);
  }

  private flush(): void {
    writeSync(this.file, this.pending);
    this.pending = "";
  }
}

class ListWriter {
  readonly lines: LineWriter;
  private readonly hash: (cells: readonly string[]) => number;
  private count = 0;

  constructor(
    private readonly list: List,
    readonly path: string,
  ) {
    this.lines = new LineWriter(path, list.columns.join(list.delimiter));
    this.hash = contentHasher(list.columns);
  }

  /** Returns the record that the row will become. */
  add(business: Business, branch: Branch, random: Random): string {
    const { columns, delimiter, escapedQuote, name } = this.list;
    const row = this.list.row(business, branch, random);
    const cells = columns.map((column) => row[column]);
    const quote = (cell: string): string => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', escapedQuote)}"` : cell);
    this.lines.write(cells.map(quote).join(delimiter));
    if (this.list === WEBSITES && ++this.count % FRAGMENT_EVERY === 100)
      this.lines.write(`Funeral Home"${delimiter}com`);
    return `${name}:${contentKeyOf(this.hash(cells))}`;
  }
}

/**
 * Writes three lists with `total` records in all under `folder/sources`, and their true groups under `folder/truth`.
 * A `registerShare` of the records go in a fourth list, of legal entities.
 */
export function generateSample(
  folder: string,
  total: number,
  seed = 1,
  registerShare = 0,
): { sources: string[]; truth: string } {
  const records = total - Math.round(total * registerShare);
  for (const part of ["sources", "truth"]) mkdirSync(join(folder, part), { recursive: true });
  const [websites, facebook, google] = [WEBSITES, FACEBOOK, GOOGLE].map(
    (list) => new ListWriter(list, join(folder, "sources", `${list.name}.csv`)),
  );
  const truthPath = join(folder, "truth", "entities.csv");
  const truth = new LineWriter(truthPath, "record,company,location");
  const world = new World(records, seed);
  const random = new Random(seed + 1);
  for (let written = 0; written < records; ) {
    const business = world.nextBusiness();
    const isListed = business.domain !== undefined && (business.branches.length > 5 || random.chance(0.33));
    business.branches.forEach((branch, index) => {
      const writers = [
        ...(isListed && index === 0 ? [websites, facebook] : []),
        ...(random.chance(0.95) ? [google] : []),
      ];
      for (const writer of writers.slice(0, records - written)) {
        // A row of the website list has no street, so which branch it is cannot be told.
        const location = writer === websites ? "" : `${business.id}-${index}`;
        truth.write(`${writer.add(business, branch, random)},${business.id},${location}`);
        written++;
      }
    });
  }
  const register = records < total ? [writeRegister(folder, total - records, seed, truth)] : [];
  for (const lines of [websites.lines, facebook.lines, google.lines, truth]) lines.close();
  return { sources: [websites.path, facebook.path, google.path, ...register], truth: truthPath };
}

function writeRegister(folder: string, records: number, seed: number, truth: LineWriter): string {
  const path = join(folder, "sources", "register.csv");
  const lines = new LineWriter(path, REGISTER_COLUMNS.join());
  for (const { cells, company, location } of registerEntries(records, seed + 2)) {
    if (Number(cells[0]) > records) break;
    lines.write(cells.join());
    truth.write(`register:${cells[0]},${company},${location}`);
  }
  lines.close();
  return path;
}
