import type { Workspace } from "../../engine/local/workspace.ts";
import type { Alias } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Input } from "../../read/inputs.ts";
import { readSmallTable } from "../../read/small-table.ts";
import type { Connection } from "../../store/connection.ts";
import { proposeAlias } from "./alias.ts";
import type { Correction, CorrectionOptions } from "./decide.ts";
import { decideAll } from "./decide.ts";
import type { Proposal } from "./proposals.ts";

const MAX_ALIASES = 10_000;
const HEADER = /name|alias|synonym|abbreviation|other|from|\bto\b/i;

/** Those that are known already are passed over, so a list can be loaded again when it has grown. */
export async function addAliases(
  connection: Connection,
  aliases: readonly Alias[],
  options: CorrectionOptions,
): Promise<Correction> {
  if (!aliases.length || aliases.length > MAX_ALIASES)
    throw new FirmgraphError("USAGE", `Give from 1 to ${MAX_ALIASES.toLocaleString("en")} aliases at a time.`);
  const proposalsOf = (workspace: Workspace): Proposal[] => {
    const known: FirmgraphError[] = [];
    const proposals = [...new Map(aliases.map((alias) => [alias.join("\n"), alias])).values()].flatMap((alias) => {
      try {
        return proposeAlias(workspace, alias);
      } catch (error) {
        if (!(error instanceof FirmgraphError && error.code === "CONFLICT")) throw error;
        known.push(error);
        return [];
      }
    });
    if (proposals.length) return proposals;
    throw known[0];
  };
  return decideAll(connection, proposalsOf, options);
}

/** The first two cells of each row. The first row counts too, unless it is a header. */
export async function readAliases(input: Input): Promise<Alias[]> {
  const { label, columns, rows } = await readSmallTable(input, MAX_ALIASES);
  const all = columns.slice(0, 2).every((column) => HEADER.test(column))
    ? rows
    : [{ line: 1, cells: columns }, ...rows];
  return all.map(({ line, cells: [name, other] }) => {
    if (name?.trim() && other?.trim()) return [name, other];
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label}, line ${line}: it needs two names, in the first two columns. Nothing was changed.`,
    );
  });
}
