// A whole job, as the driver runs it. Only counts, headers, samples and the list of files pass through here.

import { randomUUID } from "node:crypto";
import { groupBy, sum } from "../../base/collections.ts";
import { habitOf, NameSample } from "../../match/habits.ts";
import { parseConfig, withReading } from "../../model/config.ts";
import { parseDecisionFile, presentKey } from "../../model/decision-file.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatRef } from "../../model/record.ts";
import { emptyFile } from "../../read/table.ts";
import { TABLES, WHOLE_NUMBERS } from "../steps/tables.ts";
import { KEPT, ROWS } from "./channels.ts";
import type { Driver } from "./driver.ts";
import { fetchFiles, findFiles } from "./files.ts";
import { Flow } from "./flow.ts";
import type { Parts } from "./job.ts";
import {
  countParts,
  type Job,
  MANIFEST,
  MANIFEST_VERSION,
  type Manifest,
  parseManifest,
  requireParts,
  requireSparkSettings,
  type Setup,
  STATE,
} from "./job.ts";
import { placeTables } from "./layouts.ts";
import { parseFiles } from "./portions.ts";
import { Resolution } from "./resolve.ts";
import { EARLIER, recall } from "./steps/ids.ts";
import { identify, type Normalising, normalise } from "./steps/records.ts";

/** A task holds its partition in memory: 2 to 3 GB for this many. Smaller ones spend more on starting Node. */
const RECORDS_PER_PARTITION = 300_000;
const MOST_SPLIT_BYTES = 32 * 2 ** 20;
const PIECES_PER_SPLIT = 4;
const BYTES_PER_JOIN = 32;

export async function conduct(job: Job, driver: Driver, onStep: (name: string) => void): Promise<Manifest> {
  const out = job.out.replace(/(?<=.)\/+$/, "");
  const config = parseConfig(job.config);
  requireSparkSettings(config);
  if (job.isEnquiry) return outcomeOf(driver, job.id, out);
  await requireFree(driver, out);
  const previous = job.previous ? await readOutput(driver, job.previous) : undefined;
  const given = job.decisions ? parseDecisionFile(job.decisions).decisions : [];
  const decisions = [...new Map(given.map((decision) => [decision.uuid, decision])).values()];
  const partial = `${out}.partial-${randomUUID().slice(0, 8)}`;
  const setup = {
    config,
    decisions,
    layouts: [],
    habits: [],
    partitions: 1,
    provenance: job.provenance === true,
    hasClaims: false,
    run: previous ? (previous.run ?? 1) + 1 : 1,
  };
  const flow = new Flow(driver, `${partial}/work`, setup, onStep);
  try {
    const { parallelism, splitBytes: sparksOwn } = await driver.settings();
    const splitBytes = Math.min(sparksOwn, MOST_SPLIT_BYTES);
    const loaded = await load(flow, job, previous, { parallelism, splitBytes });
    const resolution = new Resolution(flow, previous, splitBytes / BYTES_PER_JOIN);
    const totals = await resolution.run();
    onStep("write");
    const tables = await writeTables(flow, job, `${partial}/out`);
    const state = await keepState(flow, `${partial}/out/${STATE}`);
    const parts: Record<string, Parts> = {};
    for (const inner of [
      ...tables,
      ...Object.values(state)
        .flat()
        .map((name) => `${STATE}/${name}`),
    ])
      parts[inner] = await partsIn(driver, `${partial}/out/${inner}`);
    const { layouts, partitions } = flow.setup;
    const manifest: Manifest = {
      format: "firmgraph-spark",
      version: MANIFEST_VERSION,
      ...loaded,
      ...totals,
      run: flow.setup.run,
      nextIds: resolution.nextIds,
      partitions,
      state,
      parts,
      job: job.id,
      config: flow.setup.config,
      layouts,
      decisions: flow.setup.decisions,
    };
    await requireFree(driver, out);
    await driver.move({ path: `${partial}/out`, to: out });
    // On an object store that was a copy, file by file. So the manifest, which vouches for them all, comes after it.
    await driver.write({ path: `${out}/${MANIFEST}`, text: JSON.stringify(manifest) });
    await driver.write({ path: `${out}/_SUCCESS`, text: "" });
    return manifest;
  } finally {
    await driver.remove({ path: partial });
  }
}

async function partsIn(driver: Driver, folder: string): Promise<Parts> {
  return countParts((await driver.list({ pattern: folder })).flatMap(({ files }) => files));
}

async function readOutput(driver: Driver, folder: string): Promise<Manifest> {
  const manifest = parseManifest(await driver.read({ path: `${folder}/${MANIFEST}` }), folder);
  for (const inner of Object.keys(manifest.parts ?? {}))
    requireParts(manifest, folder, inner, await partsIn(driver, `${folder}/${inner}`));
  return manifest;
}

async function outcomeOf(driver: Driver, id: string | undefined, out: string): Promise<Manifest> {
  const manifest = (await driver.exists({ path: `${out}/${MANIFEST}` })) ? await readOutput(driver, out) : undefined;
  if (manifest && manifest.job === id) return manifest;
  throw new FirmgraphError(
    "ENDPOINT",
    `spark-submit has ended, but the job has not written ${out}/${MANIFEST}. It has failed or is still running: see the driver's log on the cluster.`,
  );
}

async function requireFree(driver: Driver, out: string): Promise<void> {
  if (await driver.exists({ path: out }))
    throw new FirmgraphError(
      "REFUSED",
      `${out} exists. Name a new folder with --out, and give this one as --previous to keep its ids.`,
    );
}

/** Reads the files as far as normalised records. */
async function load(
  flow: Flow,
  job: Job,
  previous: Manifest | undefined,
  { parallelism, splitBytes }: { parallelism: number; splitBytes: number },
): Promise<Pick<Manifest, "records" | "rejects" | "sources" | "stamp" | "warnings">> {
  const warnings: string[] = [];
  const files = await fetchFiles(flow, await findFiles(flow, job, warnings), splitBytes / PIECES_PER_SPLIT);
  const parsed = await parseFiles(flow, files, job.reading, splitBytes);
  const sources = [...new Set(parsed.map(([{ source }]) => source))];
  const empty = files.find(({ size, source }) => !size && !sources.includes(source));
  if (empty) throw emptyFile(empty.label);
  flow.revise({ config: withReading(flow.setup.config, sources, job.reading) });
  const { layouts, tables } = await placeTables(flow, parsed);
  const rows = Math.max(sum(parsed.flat().map((portion) => portion.rows)), previous?.records ?? 0);
  const waves = Math.ceil(rows / RECORDS_PER_PARTITION / parallelism) || 1;
  flow.revise({ layouts, partitions: job.partitions ?? waves * parallelism });

  if (previous) {
    for (const [name, channel] of Object.entries(EARLIER))
      flow.adopt(
        channel,
        (previous.state[KEPT[name as keyof typeof EARLIER].name] ?? []).map(
          (folder) => `${job.previous}/${STATE}/${folder}`,
        ),
      );
    await flow.run(recall, undefined, { tasks: previous.partitions });
  }
  const identified = await flow.run(identify, tables);
  const edited = flow.setup.decisions.flatMap(({ records }) => records.filter(({ contentKey }) => contentKey));
  const sought = edited.flatMap(({ source, key, contentKey }) => [`${source}:${key}`, `${source}:${contentKey}`]);
  const normalised = await flow.run(normalise, { tables, sought });
  flow.revise({
    decisions: withPresentKeys(flow.setup.decisions, new Set(normalised.flatMap(({ found }) => found))),
    habits: habitsOf(normalised),
    hasClaims: identified.some(({ relations }) => relations) || normalised.some(({ hasParents }) => hasParents),
  });
  const stamps = new Set(normalised.map(({ stamp }) => stamp));
  if (stamps.size > 1)
    warnings.push("the executors run different releases of Node, which may cut some scripts into words differently.");
  return {
    records: sum(normalised.map(({ records }) => records)),
    rejects: sum([...identified, ...normalised].map(({ rejects }) => rejects)),
    sources,
    stamp: [...stamps].join(" and "),
    warnings: [...new Set([...warnings, ...parsed.flat().flatMap((portion) => portion.warnings)])],
  };
}

function habitsOf(reports: readonly Normalising[]): Setup["habits"] {
  const bySource = groupBy(
    reports.flatMap(({ samples }) => samples),
    ([source]) => source,
  );
  return Array.from(bySource, ([source, parts]) => {
    const sample = new NameSample();
    for (const [, records, names] of parts) sample.merge(records, names);
    return [source, habitOf(sample.names)];
  });
}

function withPresentKeys(decisions: Setup["decisions"], present: ReadonlySet<string>): Setup["decisions"] {
  return decisions.map((decision) => ({
    ...decision,
    records: decision.records.map((record) => {
      const { source, side } = record;
      return { source, side, key: presentKey(record, (key) => present.has(formatRef({ source, key }))) };
    }),
  }));
}

async function writeTables(flow: Flow, { provenance, previous, byCountry }: Job, folder: string): Promise<string[]> {
  const written: string[] = [];
  const headings = { ...TABLES, redirects: { columns: ["id", "successor_id"] } };
  for (const [name, heading] of Object.entries(headings)) {
    if ((name === "provenance" && !provenance) || (name === "redirects" && !previous)) continue;
    const folders = flow.foldersOf(ROWS[name as keyof typeof ROWS]);
    const by = byCountry && folders.length && heading.columns.includes("country") ? "country" : null;
    await flow.driver.table({ ...heading, whole: WHOLE_NUMBERS, folders, by, output: `${folder}/${name}` });
    written.push(name);
  }
  return written;
}

async function keepState(flow: Flow, folder: string): Promise<Manifest["state"]> {
  const state: Record<string, string[]> = {};
  for (const channel of Object.values(KEPT)) {
    state[channel.name] = [];
    for (const [at, path] of flow.foldersOf(channel).entries()) {
      state[channel.name].push(`${channel.name}-${at + 1}`);
      await flow.driver.move({ path, to: `${folder}/${channel.name}-${at + 1}` });
    }
  }
  return state;
}
