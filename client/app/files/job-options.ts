/** The ways to deduplicate, each with the input that asks for it. */
export const DEDUPLICATIONS = {
  company: { text: "Deduplicate: a row for each company", input: {} },
  location: { text: "Deduplicate: a row for each location", input: { level: "location" } },
  marked: { text: "Keep every row, and mark the survivors", input: { keepRows: true } },
} as const;
export type Deduplication = keyof typeof DEDUPLICATIONS;

export const DEDUPLICATION_OPTIONS = Object.entries(DEDUPLICATIONS).map(([name, { text }]) => [name, text]);

export const FORMAT_OPTIONS = [
  ["xlsx", "Excel"],
  ["csv", "CSV"],
  ["parquet", "Parquet"],
];
