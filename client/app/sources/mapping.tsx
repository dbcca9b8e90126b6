import type { ReactNode } from "react";
import { RECORD_FIELDS, type RecordField } from "../../../src/model/fields.ts";
import { label } from "../format.ts";
import { Table } from "../ui/table.tsx";

interface Inspection {
  readonly key: string | null;
  readonly columns: readonly {
    readonly name: string;
    readonly field: RecordField | null;
    readonly samples: readonly string[];
  }[];
}

export type ColumnChoices = Partial<Record<RecordField, string[]>>;

interface Props {
  readonly inspection: Inspection;
  /** The choices so far, which the inspection may not show yet. */
  readonly map: ColumnChoices | undefined;
  readonly onChange: (choices: ColumnChoices) => void;
}

export function Mapping({ inspection: { columns: found, key }, map = {}, onChange }: Props): ReactNode {
  const columns = found.map((column) => ({
    ...column,
    field:
      RECORD_FIELDS.find((field) => map[field]?.includes(column.name)) ??
      (column.field && !map[column.field] ? column.field : null),
  }));
  const choose = (column: Inspection["columns"][number], field: RecordField | ""): void => {
    const others = (of: RecordField): string[] =>
      columns.filter((other) => other.field === of && other !== column).map(({ name }) => name);
    onChange({
      ...map,
      ...(column.field && { [column.field]: others(column.field) }),
      ...(field && { [field]: [column.name, ...others(field)] }),
    });
  };
  return (
    <Table
      items={columns}
      keyOf={({ name }) => name}
      columns={[
        {
          name: "Column",
          kind: "narrow",
          cell: ({ name }) => (
            <>
              <b>{name}</b> {name === key && <span className="badge accent">key</span>}
            </>
          ),
        },
        {
          name: "Field",
          kind: "narrow",
          cell: (column) => (
            <select
              aria-label={`Field of ${column.name}`}
              className={column.field ? undefined : "muted"}
              value={column.field ?? ""}
              onChange={(event) => choose(column, event.target.value as RecordField)}
            >
              <option value="">Keep, but do not match</option>
              {RECORD_FIELDS.map((field) => (
                <option key={field} value={field}>
                  {label(field)}
                </option>
              ))}
            </select>
          ),
        },
        {
          name: "Sample values",
          cell: ({ samples }) => <span className="muted">{samples.join("  ·  ") || "empty"}</span>,
        },
      ]}
    />
  );
}
