export const LEVELS = ["company", "location"] as const;

/** The two kinds of group that records are resolved into. */
export type Level = (typeof LEVELS)[number];

export interface GroupRef {
  readonly level: Level;
  readonly id: number;
}

/** `C12` is a company and `L12` a location. */
export function formatId(level: Level, id: number): string {
  return `${level === "company" ? "C" : "L"}${id}`;
}

export function parseId(text: string): GroupRef | undefined {
  const parts = /^([CL])([1-9]\d{0,14})$/i.exec(text);
  if (!parts) return undefined;
  return { level: parts[1].toUpperCase() === "C" ? "company" : "location", id: Number(parts[2]) };
}
