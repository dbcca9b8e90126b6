import type { Fields, Tally } from "./api.ts";

export const number = (value: number): string => value.toLocaleString("en");

export const count = (value: number, noun: string): string =>
  `${number(value)} ${value === 1 ? noun : `${noun.replace(/y$/, "ie")}s`}`;

export function percent(share: number): string {
  return share > 0.99 && share < 1 ? ">99%" : share > 0 && share < 0.01 ? "<1%" : `${Math.round(share * 100)}%`;
}

export const when = (time: string): string =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `legal_name` gives "Legal name". */
export const label = (name: string): string => sentence(name.replaceAll("_", " "));

export const placeOf = ({ city, country }: Fields): string => [city, country].filter(Boolean).join(", ");

export function describeTally(tally: Tally["company"]): string {
  return (
    Object.entries(tally)
      .flatMap(([kind, value]) => (value ? `${number(value)} ${kind}` : []))
      .join(", ") || "no change"
  );
}

export const describeChanges = ({ company, location }: Tally): string =>
  `Companies: ${describeTally(company)}. Locations: ${describeTally(location)}.`;
