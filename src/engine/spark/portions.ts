// Cuts files into portions, and has each parsed. A CSV is cut at line ends, in the hope that each also ends a row. Where
// one turns out not to, the two portions are read again as one, so the rows are always those that one reader would give.
import { groupBy } from "../../base/collections.ts";
import type { SourceConfig } from "../../model/config.ts";
import { type ByteRange, CHUNK_BYTES } from "../../read/bytes.ts";
import { type FetchedFile, piecesIn } from "./files.ts";
import type { Flow } from "./flow.ts";
import type { Step } from "./step.ts";
import { BYTES } from "./steps/fetch.ts";
import { type Assignments, type Parsed, type Portion, parse, survey } from "./steps/parse.ts";

/** The readers tell a text's form from its head, and Parquet's from its footer. */
const HEAD_BYTES = 2 * CHUNK_BYTES;
const FOOTER_BYTES = 8 * CHUNK_BYTES;

/** Returns the tables of the files, in order, each as what its portions gave. */
export function parseFiles(
  flow: Flow,
  files: readonly FetchedFile[],
  reading: SourceConfig,
  splitBytes: number,
): Promise<Parsed[][]> {
  return new Portions(flow, files, reading, splitBytes).parse();
}

class Portions {
  private readonly results = new Map<number, Parsed[]>();
  /** The files whose every portion needs their footer. */
  private readonly footed = new Set<number>();
  private count = 0;

  constructor(
    private readonly flow: Flow,
    private readonly files: readonly FetchedFile[],
    private readonly reading: SourceConfig,
    private readonly splitBytes: number,
  ) {}

  async parse(): Promise<Parsed[][]> {
    const large = this.files.filter(({ size }) => size > this.splitBytes);
    for (const { file } of large) this.footed.add(file);
    const cuts = new Map(
      await this.run(
        survey,
        large.map((file) => this.portion(file, { start: 0, end: 0 })),
      ),
    );
    for (const [file, ranges] of cuts) if (ranges === "lines") this.footed.delete(file);
    let byFile = this.files.map((file) => this.cut(file, cuts.get(file.file)));
    for (let due = byFile.flat(); due.length; due = byFile.flat().filter(({ id }) => !this.results.has(id))) {
      const parsed = groupBy(await this.run(parse, due), ({ portion }) => portion);
      for (const { id } of due) this.results.set(id, parsed.get(id) ?? []);
      byFile = byFile.map((portions) => this.mend(portions));
    }
    await this.flow.drop(BYTES);
    return byFile.flatMap((portions) => {
      const parsed = portions.flatMap(({ id }) => this.results.get(id) as Parsed[]);
      return portions.length > 1 ? [parsed] : parsed.map((table) => [table]);
    });
  }

  private portion({ file, label, source, partition, isNamed }: FetchedFile, range?: ByteRange): Portion {
    return { id: ++this.count, file, label, source, partition, isNamed, range };
  }

  private cut(file: FetchedFile, how: ByteRange[] | "lines" | null | undefined): Portion[] {
    const units =
      how === "lines" ? file.pieces.map(([, , start, bytes]) => ({ start, end: start + bytes })) : (how ?? []);
    const ranges: ByteRange[] = [];
    for (const { start, end } of units.toSorted((a, b) => a.start - b.start)) {
      const last = ranges.at(-1);
      if (last && end - last.start <= this.splitBytes) ranges[ranges.length - 1] = { start: last.start, end };
      else if (end > start) ranges.push({ start, end });
    }
    return ranges.length > 1 ? ranges.map((range) => this.portion(file, range)) : file.size ? [this.portion(file)] : [];
  }

  /** Gives new portions for those that cannot be trusted apart. */
  private mend(portions: readonly Portion[]): Portion[] {
    if (portions.length < 2) return [...portions];
    const file = this.files[portions[0].file];
    const parsed = portions.map(({ id }) => (this.results.get(id) as Parsed[])[0]);
    if (parsed.some(({ isUneven }) => isUneven)) return [this.portion(file)];
    const mended: Portion[] = [];
    for (let at = 0; at < portions.length; at++) {
      const [own, next] = [portions[at].range as ByteRange, portions[at + 1]?.range];
      const isJoined = next && parsed[at].isOpen;
      mended.push(isJoined ? this.portion(file, { start: own.start, end: next.end }) : portions[at]);
      if (isJoined) at++;
    }
    return mended;
  }

  /** Small portions share a task. */
  private async run<Report>(step: Step<Assignments, Report[]>, portions: readonly Portion[]): Promise<Report[]> {
    const shares: Portion[][] = [];
    let room = 0;
    for (const portion of portions) {
      const { start, end } = portion.range ?? { start: 0, end: this.files[portion.file].size };
      const bytes = Math.max(end - start, this.splitBytes / 64);
      if (bytes > room) [shares[shares.length], room] = [[], this.splitBytes];
      shares[shares.length - 1].push(portion);
      room -= bytes;
    }
    const tasks = shares.map((own) => ({
      portions: own,
      placings: [...new Set(own.flatMap((portion) => this.piecesFor(portion)))],
    }));
    const routes = tasks.flatMap(({ placings }, task) => placings.map(([piece]) => [piece, task] as const));
    return tasks.length
      ? (await this.flow.run(step, { reading: this.reading, tasks }, { tasks: tasks.length, routes })).flat()
      : [];
  }

  private piecesFor({ file, range }: Portion): FetchedFile["pieces"] {
    const own = this.files[file];
    const footer = this.footed.has(file) ? [{ start: own.size - FOOTER_BYTES, end: own.size }] : [];
    return range ? piecesIn(own, [{ start: 0, end: HEAD_BYTES }, range, ...footer]) : own.pieces;
  }
}
