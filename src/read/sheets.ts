// A file that holds several tables: a workbook, a page of HTML, or QuickBooks' IIF.
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { IDENTIFYING_FIELDS } from "../model/fields.ts";
import type { Grid } from "./grid.ts";
import { gridTable } from "./grid.ts";
import { guessField } from "./headers.ts";
import type { Table } from "./table.ts";

export interface NamedGrid {
  readonly name: string;
  readonly isHidden?: boolean;
  readonly grid: Grid;
}

/** The sheet that is named, else the first that is visible and whose header names a business. */
export function chooseSheet(
  names: readonly string[],
  read: (name: string, at: number) => NamedGrid,
  kind: string,
  label: string,
  options: SourceConfig,
): Table {
  const wanted = options.sheet;
  const sheets = names.flatMap((name, at) => (wanted && name !== wanted ? [] : read(name, at)));
  const filled = sheets.filter(({ grid }) => grid.heading);
  const chosen = likeliest(filled.filter(({ isHidden }) => !isHidden)) ?? likeliest(filled) ?? sheets[0];
  if (!chosen) {
    const fault = wanted ? `has no sheet "${wanted}". Use one of: ${names.join(", ")}.` : "has no sheets.";
    throw new FirmgraphError("BAD_INPUT", `${label} ${fault}`);
  }
  const others = filled.flatMap((sheet) =>
    sheet === chosen ? [] : `"${sheet.name}"${sheet.isHidden ? " (hidden)" : ""}`,
  );
  const warning = `only the sheet "${chosen.name}" was read, not ${others.join(", ")}. Load another with --sheet NAME --source NAME.`;
  const table = gridTable(
    chosen.grid,
    `${kind}, the sheet "${chosen.name}"`,
    label,
    options,
    new Set(others.length ? [warning] : []),
  );
  return { ...table, sheets: names };
}

function likeliest(sheets: readonly NamedGrid[]): NamedGrid | undefined {
  const fieldsOf = ({ grid }: NamedGrid): string[] =>
    grid.heading?.cells.flatMap((cell) => guessField(cell)?.field ?? []) ?? [];
  const listsBusinesses = (sheet: NamedGrid): boolean =>
    sheet.grid.rows.at(-1)?.line !== sheet.grid.heading?.line &&
    IDENTIFYING_FIELDS.some((field) => fieldsOf(sheet).includes(field));
  // A list of codes and their names is no list of businesses, if there is a better one.
  return (
    sheets.find((sheet) => listsBusinesses(sheet) && fieldsOf(sheet).length > 1) ??
    sheets.find(listsBusinesses) ??
    sheets.find((sheet) => fieldsOf(sheet).length) ??
    sheets[0]
  );
}
