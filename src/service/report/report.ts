import { openWorkspace } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Connection } from "../../store/connection.ts";
import type { Sheet } from "../../write/sheet.ts";
import { activityReport } from "./activity.ts";
import { coverageReport } from "./coverage.ts";
import { familiesReport } from "./families.ts";
import { graphReport } from "./graph.ts";
import { linksReport } from "./links.ts";
import { placesReport } from "./places.ts";
import { rulesReport } from "./rules.ts";
import type { ReportOptions, Section } from "./section.ts";
import { valuesReport } from "./values.ts";

export const REPORT_NAMES = [
  "coverage",
  "rules",
  "graph",
  "places",
  "activity",
  "links",
  "families",
  "values",
] as const;
export type ReportName = (typeof REPORT_NAMES)[number];

const REPORTS: Record<ReportName, (workspace: Workspace, options: ReportOptions) => Section[]> = {
  coverage: coverageReport,
  rules: rulesReport,
  graph: graphReport,
  places: placesReport,
  activity: activityReport,
  links: linksReport,
  families: familiesReport,
  values: valuesReport,
};

export interface ReportRequest extends Partial<ReportOptions> {
  readonly name: ReportName;
  /** Give only this section. */
  readonly section?: string;
}

export interface Report {
  readonly name: ReportName;
  readonly sections: readonly Section[];
}

export const DEFAULT_REPORT_ROWS = 20;

export function report(connection: Connection, request: ReportRequest): Report {
  const { name, table, section, limit = DEFAULT_REPORT_ROWS } = request;
  const all = connection.read(() => REPORTS[name](openWorkspace(connection), { limit, table }));
  const sections = all.filter((each) => each.name === (section ?? each.name));
  if (sections.length) return { name, sections };
  const names = all.map((each) => each.name).join(", ");
  throw new FirmgraphError("USAGE", `The report "${name}" has no section "${section}". Choose from: ${names}.`);
}

/** One section as it is. Several have different columns, so they become one row for each cell. */
export function sheetOf({ sections }: Report): Sheet {
  if (sections.length === 1) return sections[0];
  return {
    columns: ["section", "row", "column", "value"],
    rows: sections.flatMap(({ name, columns, rows }) =>
      rows.flatMap((row, index) => row.map((cell, at) => [name, index + 1, columns[at], cell])),
    ),
  };
}
