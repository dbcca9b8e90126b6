/** The words of a company's name, and the others by which it is found, as two JSON strings with a comma between. */
export type SearchText = string;

/** The words are ASCII letters and digits, so they are JSON as they are. */
export function toSearchText(name: readonly string[], aliases: readonly string[]): SearchText {
  return `"${name.join(" ")}","${aliases.join(" ")}"`;
}
