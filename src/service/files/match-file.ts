import { statSync } from "node:fs";
import type { Writable } from "node:stream";
import { chunksOf } from "../../base/collections.ts";
import type { Finding, Probes } from "../../engine/local/probe.ts";
import { outdatedWarnings } from "../../engine/local/stamp.ts";
import { storedConfig } from "../../engine/local/stored-config.ts";
import { packStored } from "../../engine/local/threads/packer.ts";
import { Pool } from "../../engine/local/threads/pool.ts";
import { CACHED_IN_A_RUN, Workspace } from "../../engine/local/workspace.ts";
import { contentHasher, contentKeyOf } from "../../engine/steps/row-identity.ts";
import type { Tidiness } from "../../match/habits.ts";
import { parseConfig, type SourceConfig, sourceConfigOf, withReading } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatId } from "../../model/group.ts";
import { type Input, type InputFile, withInputs } from "../../read/inputs.ts";
import { detectLayout, requireNamedColumns } from "../../read/layout.ts";
import { buildLayout, headerWarnings, requireIdentifyingField } from "../../read/mapping.ts";
import { openTable } from "../../read/open.ts";
import type { Table } from "../../read/table.ts";
import { emptyFile, type Row } from "../../read/table.ts";
import { readTotals } from "../../store/groups.ts";
import { readWholeIndex } from "../../store/key-index/stored-pages.ts";
import { allRecordIds } from "../../store/records.ts";
import { RowSorter } from "../../store/row-sorter.ts";
import { lastRunId } from "../../store/runs.ts";
import type { Cell } from "../../write/sheet.ts";
import { typesByName } from "../../write/sheet.ts";
import { columnsOf } from "../export/best-row.ts";
import { type ExportOptions, formatFor, withSnapshot, writeSheet } from "../export/export.ts";
import { withAddedColumns } from "../export/sheets.ts";
import { cellOf, layoutsOf, rowsOf } from "../export/source-rows.ts";
import { requireSource } from "../load/edit.ts";
import { habitOfFiles } from "../load/habits.ts";
import { ANSWER_COLUMNS, answerCellsOfRow } from "../review/sheet.ts";
import type { WriteOptions } from "../run.ts";
import { requireOtherFile } from "../safety.ts";

export interface MatchFileOptions
  extends Omit<SourceConfig, "key" | "unique">,
    Pick<ExportOptions, "format" | "raw">,
    Omit<WriteOptions, "dryRun"> {
  /** Also give the matched record of this source, each of its columns as `SOURCE.COLUMN`. */
  readonly with?: string;
  /** Give up to so many rows for each row of the file, near misses too, with their `rank`. */
  readonly top?: number;
  /** Give only the possible matches, with a column for a person's answer. `importAnswers` takes it back. */
  readonly review?: boolean;
}

export const MAX_TOP = 20;

export interface MatchFileSummary extends Readonly<Record<Finding["outcome"], number>> {
  readonly rows: number;
  /** Rows that could not be read. They are given back too, and counted under "none". */
  readonly rejects: number;
  readonly warnings: readonly string[];
}

const ADDED = [
  "company_id",
  "location_id",
  "family_id",
  "match",
  "matched_name",
  "match_score",
  "possible_company_id",
  "match_reason",
];
const ROWS_PER_TASK = 1000;
const BYTES_PER_ROW = 150;
/** From this many rows for each stored record, normalising all of those at once beats reading each as it is met. */
const ROWS_WORTH_PACKING = 0.3;

/** Gives back the rows of a file, in order, each with the company and location that a load would put it in. */
export function matchFile(
  database: string,
  input: Input,
  destination: string | Writable,
  options: MatchFileOptions,
): Promise<MatchFileSummary> {
  if (typeof destination === "string") requireOtherFile(database, destination);
  formatFor(destination, options);
  const { top = 1 } = options;
  if (!Number.isInteger(top) || top < 1 || top > MAX_TOP)
    throw new FirmgraphError("USAGE", `--top takes a whole number from 1 to ${MAX_TOP}.`);
  return withInputs([input], undefined, (files, skipped) =>
    withSnapshot(database, async (connection) => {
      const { records } = readTotals(connection);
      if (!records)
        throw new FirmgraphError(
          "REFUSED",
          'There is nothing to match against yet. Load what you know with "firmgraph ingest".',
        );
      const matching = new Matching(new Workspace(connection, storedConfig(connection), CACHED_IN_A_RUN), options);
      try {
        await matching.warmUp(files.reduce((sum, { path }) => sum + statSync(path).size, 0) / BYTES_PER_ROW, records);
        const tidiness = await habitOfFiles(files, options);
        for (const [at, file] of files.entries())
          await matching.read(file, tidiness, (share) =>
            options.onProgress?.({ stage: "matching", fraction: (at + share) / files.length }),
          );
        if (!matching.columns.length) throw emptyFile(files[0].label);
        options.onProgress?.({ stage: "saving", fraction: 0 });
        await writeSheet(
          {
            ...withAddedColumns(matching.columns, matching.added),
            numbers: ["match_score", "rank"].filter((name) => !matching.columns.includes(name)),
            types: typesByName(matching.headings),
            rows: matching.rows(),
          },
          destination,
          options,
        );
        return { ...matching.counts, warnings: [...skipped, ...matching.warnings, ...outdatedWarnings(connection)] };
      } finally {
        await matching.close();
      }
    }),
  );
}

class Matching {
  /** Those of all the tables. */
  readonly columns: string[] = [];
  readonly headings: Pick<Table, "columns" | "types">[] = [];
  readonly counts = { rows: 0, match: 0, possible: 0, none: 0, rejects: 0 };
  readonly warnings: string[] = [];
  readonly added: readonly string[];
  private readonly pool: Pool;
  private readonly wanted: { readonly id: number; readonly columns: readonly string[] } | undefined;
  /** Answers wait here, since a later table may add columns, and a file is written whole or not at all. */
  private readonly spool = new RowSorter<Cell[][]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: MatchFileOptions,
  ) {
    const source = options.with === undefined ? undefined : requireSource(workspace.connection, options.with);
    this.wanted = source && {
      id: source.id,
      columns: columnsOf(layoutsOf(workspace, [source])).map(({ name }) => name),
    };
    this.added = [
      ...(options.top ? ["rank"] : []),
      ...ADDED,
      ...(this.wanted?.columns.map((column) => `${options.with}.${column}`) ?? []),
      ...(options.review ? ANSWER_COLUMNS : []),
    ];
    this.pool = new Pool(workspace, options.threads);
  }

  async warmUp(rows: number, records: number): Promise<void> {
    const { pool, workspace } = this;
    pool.expect(rows);
    if (rows < records * ROWS_WORTH_PACKING || workspace.config.match.semantic) return;
    this.options.onProgress?.({ stage: "reading", fraction: 0 });
    for (const { nodes } of await packStored(pool, allRecordIds(workspace.connection), false))
      pool.share({ kind: "nodes", nodes });
    pool.share({ kind: "whole index", index: readWholeIndex(workspace.connection) });
  }

  async read(file: InputFile, tidiness: Tidiness, onProgress: (share: number) => void): Promise<void> {
    const reading = sourceConfigOf(withReading(parseConfig({}), [file.source], this.options), file.source);
    const table = await openTable(file, reading);
    try {
      const { columns, sample } = table;
      if (!columns.length) return;
      requireNamedColumns(reading, columns, file.label);
      const layout = buildLayout(detectLayout(file.source, columns, sample), reading);
      requireIdentifyingField(layout, file.label);
      this.warnings.push(...headerWarnings(layout, sample, reading).map((warning) => `${file.label}: ${warning}`));
      this.headings.push({ columns, types: table.types });
      this.columns.push(...columns.filter((column) => !this.columns.includes(column)));
      const positions = this.columns.map((column) => columns.indexOf(column));
      const run = lastRunId(this.workspace.connection);
      const underWay: (() => Promise<void>)[] = [];
      for await (const batch of table.batches) {
        this.pool.expect(batch.length);
        for (const rows of chunksOf(batch, ROWS_PER_TASK)) {
          underWay.push(
            this.start(
              rows,
              {
                layout,
                tidiness,
                run,
                source: file.source,
                top: this.options.top ?? 0,
                sourceId: this.wanted?.id ?? null,
              },
              positions,
            ),
          );
          while (underWay.length > this.pool.widthFor("probe")) await underWay.shift()?.();
        }
        onProgress(table.progress());
      }
      for (const finish of underWay) await finish();
      this.warnings.push(...[...table.warnings].map((warning) => `${file.label}: ${warning}`));
    } finally {
      table.close();
    }
  }

  *rows(): Generator<Cell[]> {
    const width = this.columns.length + this.added.length;
    for (const some of this.spool.rowsOf("")) {
      for (const row of some) {
        // A later table may have added columns.
        while (row.length < width) row.splice(row.length - this.added.length, 0, null);
        yield row;
      }
    }
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.spool.close();
  }

  /** Returns the function that waits for the answers, and keeps them. */
  private start(rows: readonly Row[], probes: Omit<Probes, "rows">, positions: readonly number[]): () => Promise<void> {
    const { pool, counts } = this;
    const input = {
      ...probes,
      rows: rows.flatMap((row) => (row.kind === "row" ? JSON.stringify(row.cells) : [])).join("\n"),
    };
    const answered = input.rows ? pool.run("probe", input) : [];
    return async () => {
      let findings = await answered;
      if (!findings) pool.workAlone();
      findings ??= (await pool.run("probe", input)) as Finding[][];
      let next = 0;
      const answers = rows.flatMap((row): Cell[][] => {
        const own: Finding[] =
          row.kind === "row"
            ? findings[next++]
            : [{ outcome: "none", reason: `line ${row.line} was not read: ${row.cause}` }];
        const cells = row.cells ?? (row.kind === "reject" ? [row.text] : []);
        counts.rows++;
        counts[own[0].outcome]++;
        if (row.kind === "reject") counts.rejects++;
        return own.flatMap((finding, rank) => {
          if (this.options.review && (own[0].outcome === "match" || !finding.hit)) return [];
          return [
            positions.map((at): Cell => cells[at] ?? null).concat(this.addedCells(finding, rank + 1, probes, cells)),
          ];
        });
      });
      this.spool.add("", answers);
    };
  }

  private addedCells(
    finding: Finding,
    rank: number,
    { source, layout }: Omit<Probes, "rows">,
    cells: readonly string[],
  ): Cell[] {
    const { workspace, wanted } = this;
    const { top, review } = this.options;
    const { hit, outcome } = finding;
    // A join must not take a guess for a match, unless guesses were asked for.
    const [record] =
      wanted && hit?.record && (outcome === "match" || top || review) ? rowsOf(workspace, [hit.record]) : [];
    return [
      ...(top ? [hit ? rank : null] : []),
      ...cellsOf(finding),
      ...(wanted?.columns.map((column) => (record && cellOf(record, column)) ?? null) ?? []),
      ...(review && hit
        ? answerCellsOfRow(
            workspace.connection,
            { source, key: contentKeyOf(contentHasher(layout.columns)(cells)) },
            hit.company,
          )
        : []),
    ];
  }
}

function cellsOf({ outcome, reason, hit }: Finding): Cell[] {
  if (!hit) return [null, null, null, outcome, null, null, null, reason];
  const { company, location, family, name, score } = hit;
  const ids = [
    formatId("company", company),
    location && formatId("location", location),
    family && formatId("family", family),
  ];
  return outcome === "match"
    ? [...ids, outcome, name, score, null, reason]
    : [null, null, null, outcome, name, score, ids[0], reason];
}
