export const LEVELS = ["company", "location"] as const;

/** The two kinds of group that records are resolved into. */
export type Level = (typeof LEVELS)[number];

/** Those, and the families that companies form. */
export const ALL_LEVELS = [...LEVELS, "family"] as const;
export type AnyLevel = (typeof ALL_LEVELS)[number];

const PREFIXES = { company: "C", location: "L", family: "F" };

export interface GroupRef {
  readonly level: Level;
  readonly id: number;
}

/** `C12` is a company, `L12` a location and `F12` a family. */
export function formatId(level: AnyLevel, id: number): string {
  return `${PREFIXES[level]}${id}`;
}

export function parseId(text: string): GroupRef | undefined {
  const parts = /^([CL])([1-9]\d{0,14})$/i.exec(text);
  if (!parts) return undefined;
  return { level: parts[1].toUpperCase() === "C" ? "company" : "location", id: Number(parts[2]) };
}
