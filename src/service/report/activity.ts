import { compareText } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Attachment } from "../../model/attachment.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatId } from "../../model/group.ts";
import { squash } from "../../normalize/text.ts";
import { type FactTotals, totalsByActor, totalsByFamily, totalsByRecord, totalsByYear } from "../../store/activity.ts";
import type { Connection } from "../../store/connection.ts";
import { amountColumnsOf, sumFacts } from "../attach/amounts.ts";
import { chooseTable, companyCells } from "./attached.ts";
import { type ReportOptions, ranked, ratio, rounded, type Section, section, summary } from "./section.ts";

const NOTHING: FactTotals = { rows: 0, characters: 0, texts: 0, stars: 0, ratings: 0 };

function plus(a: FactTotals, b: FactTotals): FactTotals {
  return {
    rows: a.rows + b.rows,
    characters: a.characters + b.characters,
    texts: a.texts + b.texts,
    stars: a.stars + b.stars,
    ratings: a.ratings + b.ratings,
  };
}

export function activityReport({ connection }: Workspace, { limit, table }: ReportOptions): Section[] {
  const facts = chooseTable(connection, "facts", table);
  const years = totalsByYear(connection, facts);
  const dated = years.filter(({ value }) => value !== null);
  const all = years.reduce(plus, NOTHING);
  const actors = Array.from(totalsByActor(connection, facts), ({ value, rows, characters, texts }) => ({
    actor: value,
    rows,
    meanLength: characters / texts,
  })).sort((a, b) => b.rows - a.rows || compareText(a.actor, b.actor));

  const companies = new Map<number, FactTotals>();
  const cities = new Map<string, { place: (string | null)[]; totals: FactTotals }>();
  for (const record of totalsByRecord(connection, facts)) {
    const { company, city, region, country } = record;
    companies.set(company, plus(companies.get(company) ?? NOTHING, record));
    if (!city) continue;
    const key = `${squash(city)} ${squash(region ?? "")} ${country}`;
    const known = cities.get(key);
    cities.set(key, { place: known?.place ?? [city, region, country], totals: plus(known?.totals ?? NOTHING, record) });
  }

  const writers = actors.filter(({ meanLength }) => !Number.isNaN(meanLength));
  return [
    summary({
      rows: all.rows,
      rows_with_company: [...companies.values()].reduce(plus, NOTHING).rows,
      companies: companies.size,
      actors: facts.roles.actor === undefined ? null : actors.length,
      mean_text_length: ratio(all.characters, all.texts),
      mean_rating: ratio(all.stars, all.ratings),
      first_time: dated[0]?.first ?? null,
      last_time: dated.at(-1)?.last ?? null,
      actor_rows_to_text_length_pearson: rounded(
        pearson(
          writers.map(({ rows }) => rows),
          writers.map(({ meanLength }) => meanLength),
        ),
      ),
    }),
    ranked(
      "companies",
      ["company_id", "name", "rows", "mean_rating"],
      [...companies].sort(([a, x], [b, y]) => y.rows - x.rows || a - b),
      limit,
      ([id, { rows, stars, ratings }]) => [...companyCells(connection, id), rows, ratio(stars, ratings)],
    ),
    ranked("actors", ["actor", "rows", "mean_text_length"], actors, limit, ({ actor, rows, meanLength }) => [
      actor,
      rows,
      rounded(meanLength),
    ]),
    section(
      "years",
      ["year", "rows"],
      dated.map(({ value, rows }) => [value, rows]),
    ),
    ranked(
      "cities",
      ["city", "region", "country", "rows", "mean_rating"],
      [...cities].sort(([a, x], [b, y]) => y.totals.rows - x.totals.rows || compareText(a, b)),
      limit,
      ([, { place, totals }]) => [...place, totals.rows, ratio(totals.stars, totals.ratings)],
    ),
    ...totalSections(connection, facts, [...companies.keys()].filter(Boolean), limit),
  ];
}

/** Every column of amounts is added up. One that cannot be is named among the problems. */
function totalSections(
  connection: Connection,
  facts: Attachment,
  companies: readonly number[],
  limit: number,
): Section[] {
  const problems: string[] = [];
  const sums = amountColumnsOf(connection, facts).flatMap((at) => {
    try {
      const [company, family] = (["company", "family"] as const).map((level) => sumFacts(connection, facts, at, level));
      problems.push(...company.warnings);
      return { company, family };
    } catch (error) {
      if (!(error instanceof FirmgraphError)) throw error;
      problems.push(error.message);
      return [];
    }
  });
  const names = sums.map(({ company }) => `total_${company.column}`);
  const totalsOf = (level: "company" | "family", id: number): number[] =>
    sums.map((sum) => Number(sum[level].totalOf(id)));
  // Rows whose record is not loaded are under 0, so that the totals add up to the table's.
  const ids = sums.length ? [...companies, ...(sums.some(({ company }) => company.totalOf(0)) ? [0] : [])] : [];
  const byTotal = ids
    .map((id) => ({ id, totals: totalsOf("company", id) }))
    .sort((a, b) => b.totals[0] - a.totals[0] || a.id - b.id);
  return [
    ranked(
      "families",
      ["family_id", "name", "companies", "rows", "mean_rating", ...names],
      totalsByFamily(connection, facts),
      limit,
      ([id, name, size, rows, rating]) => [
        ...[formatId("family", id), name, size, rows, rounded(rating ?? Number.NaN)],
        ...totalsOf("family", id),
      ],
    ),
    ranked("totals", ["company_id", "name", ...names], byTotal, limit, ({ id, totals }) => [
      ...(id ? companyCells(connection, id) : [null, null]),
      ...totals,
    ]),
    section(
      "problems",
      ["problem"],
      problems.map((problem) => [problem]),
    ),
  ];
}

/** NaN if either does not vary. */
function pearson(xs: readonly number[], ys: readonly number[]): number {
  const centred = (values: readonly number[]): number[] => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, at) => sum + value * b[at], 0);
  const [x, y] = [centred(xs), centred(ys)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
