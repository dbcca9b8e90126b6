import { existsSync, readFileSync, rmSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { type ConfigInput, parseConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { unreadable } from "../read/bytes.ts";
import { Firmgraph } from "../service/firmgraph.ts";
import { Connection, isEmptyFile } from "../store/connection.ts";
import { print } from "./terminal.ts";

export interface CommonFlags {
  readonly db: string;
  readonly json?: boolean;
  readonly dryRun?: boolean;
  readonly wait?: number;
}

/** A command with the flags that all of them take. */
export function command(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option("--db <file>", "the database", "firmgraph.db")
    .option("--json", "print JSON");
}

/** A command that changes the database. */
export function writingCommand(name: string, description: string): Command {
  return command(name, description)
    .option("--dry-run", "show what would change, and change nothing")
    .option("--wait <seconds>", "how long to wait for another writer (default: 30)", wholeNumber);
}

export interface PageFlags extends CommonFlags {
  readonly limit: number;
  readonly cursor?: string;
}

/** A command that prints one page of a list. */
export function listingCommand(name: string, description: string): Command {
  return command(name, description)
    .option("--limit <number>", "how many to show", wholeNumber, 20)
    .option("--cursor <cursor>", "go on from an earlier page");
}

/** A file of no bytes is what a failed copy leaves, and opening it would make it a database of nothing. */
function requireContent(path: string): void {
  if (!isEmptyFile(path)) return;
  throw new FirmgraphError(
    "BAD_DATABASE",
    `${path} is an empty file, not a database. Restore it from a backup, or load a file with "firmgraph ingest".`,
  );
}

/** For what the library does not offer. */
export async function withConnection<T>(
  flags: CommonFlags,
  work: (connection: Connection) => T | Promise<T>,
  create = false,
): Promise<T> {
  if (!create) requireContent(flags.db);
  const connection = new Connection(flags.db, { create, waitSeconds: flags.wait });
  try {
    return await work(connection);
  } finally {
    connection.close();
  }
}

/** Opens the database, runs `work`, and prints its result as JSON or as `render` has it. */
export async function withDatabase<T>(
  flags: CommonFlags,
  work: (firmgraph: Firmgraph) => T | Promise<T>,
  render: (result: T) => readonly string[],
  create = false,
): Promise<T> {
  if (!create) requireContent(flags.db);
  const isNew = !existsSync(flags.db);
  const firmgraph = new Firmgraph(flags.db, { create, waitSeconds: flags.wait });
  try {
    const result = await work(firmgraph);
    show(flags, result, render);
    return result;
  } finally {
    // A first load that failed, or was only tried, leaves no empty database behind.
    const isUnused = isNew && !firmgraph.runs({ limit: 1 }).items.length;
    firmgraph.close();
    if (isUnused && !existsSync(`${flags.db}-wal`)) rmSync(flags.db, { force: true });
  }
}

export function show<T>(flags: { readonly json?: boolean }, result: T, render: (result: T) => readonly string[]): void {
  if (result === undefined) return;
  if (flags.json) process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  else print(render(result));
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

/** Collects the values of a flag that may be repeated. */
export function repeated(text: string, known: readonly string[] = []): string[] {
  return [...known, text];
}

/** Collects repeated `NAME=VALUE` flags. */
export function assignments(text: string, known: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as FIELD=VALUE.");
  return { ...known, [text.slice(0, at).trim()]: text.slice(at + 1) };
}

export function readJson(path: string): unknown {
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (cause) {
    throw unreadable(path, cause);
  }
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (cause) {
    throw new FirmgraphError("BAD_INPUT", `${path} is not JSON: ${(cause as Error).message}. Correct it.`, { cause });
  }
}

export function readConfig(path: string): ConfigInput {
  return parseConfig(readJson(path), path);
}

/** The flags that are part of a request, and not the command's own. */
export function requestOf<F extends CommonFlags>({ db: _db, json: _json, ...request }: F): Omit<F, "db" | "json"> {
  return request;
}
