// JSON.parse would round a long number, such as an id, and refuses the NaN that Python writes.
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const STRING_OR_LONG_NUMBER = new RegExp(String.raw`${STRING}|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])`, "g");
const STRING_OR_NO_NUMBER = new RegExp(String.raw`${STRING}|\bNaN\b|-?\bInfinity\b`, "g");

/** Undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  const exact = /\d{16}/.test(text)
    ? text.replace(STRING_OR_LONG_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`))
    : text;
  const finite = /NaN|Infinity/.test(exact)
    ? exact.replace(STRING_OR_NO_NUMBER, (token) => (token[0] === '"' ? token : "null"))
    : exact;
  try {
    return JSON.parse(finite);
  } catch {
    return undefined;
  }
}
