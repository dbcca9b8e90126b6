import type { ReactNode } from "react";
import type { Inputs } from "../../index.ts";
import { SelectField } from "../ui/select.tsx";

/** The ways to deduplicate, each with the input that asks for it. */
const DEDUPLICATIONS = {
  company: { text: "Deduplicate: a row for each company", input: {} },
  location: { text: "Deduplicate: a row for each location", input: { level: "location" } },
  family: { text: "Deduplicate: a row for each family", input: { level: "family" } },
  marked: { text: "Keep every row, and mark the survivors", input: { keepRows: true } },
  plan: { text: "List which key to merge into which", input: { plan: true } },
} as const;

export type Deduplication = keyof typeof DEDUPLICATIONS;

export const DEDUPLICATION_OPTIONS = Object.entries(DEDUPLICATIONS).map(([name, { text }]) => [name, text]);

export const FORMAT_OPTIONS = [
  ["xlsx", "Excel"],
  ["csv", "CSV"],
  ["parquet", "Parquet"],
];

export interface SurvivorChoices {
  readonly sum?: string;
  readonly survivor?: string;
}

export function deduplicationOf(
  way: Deduplication,
  { sum, survivor }: SurvivorChoices,
): Pick<Inputs["files"]["dedupe"], "level" | "keepRows" | "plan" | "sum" | "survivor"> {
  return {
    ...DEDUPLICATIONS[way].input,
    sum: sum && way !== "plan" ? [sum] : undefined,
    survivor: survivor ? [survivor] : undefined,
  };
}

interface Props {
  readonly way: Deduplication;
  readonly columns: readonly string[];
  readonly choices: SurvivorChoices;
  onChange(choices: SurvivorChoices): void;
}

export function SurvivorFields({ way, columns, choices, onChange }: Props): ReactNode {
  const rules = columns.flatMap((name) => [
    [`${name}:max`, `The highest or latest ${name}`],
    [`${name}:min`, `The lowest or earliest ${name}`],
  ]);
  return (
    <>
      <SelectField
        label="The row that survives"
        options={[["", "The fullest"], ...rules]}
        value={choices.survivor}
        onChange={(survivor) => onChange({ survivor })}
      />
      {way !== "plan" && (
        <SelectField
          label="Add up"
          options={[["", "Nothing"], ...columns.map((name) => [name, name])]}
          value={choices.sum}
          onChange={(sum) => onChange({ sum })}
        />
      )}
    </>
  );
}
