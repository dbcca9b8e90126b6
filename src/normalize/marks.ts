// Most patterns of the normaliser are for rare cases. One pass over a value tells which of them could match at all.

/** The kinds of character that a text holds, as bits. */
export const Mark = {
  letter: 1,
  digit: 2,
  space: 4,
  /** A space at either end, or two in a row. */
  gap: 8,
  /** Anything but printable ASCII. */
  foreign: 16,
  ampersand: 32,
  dot: 64,
  hash: 128,
  slash: 256,
  plus: 512,
  dash: 1024,
  comma: 2048,
  bracket: 4096,
  /** Any other punctuation. */
  sign: 8192,
} as const;

const KINDS: readonly (readonly [RegExp, number])[] = [
  [/[a-z]/i, Mark.letter],
  [/\d/, Mark.digit],
  [/ /, Mark.space],
  [/&/, Mark.ampersand],
  [/\./, Mark.dot],
  [/#/, Mark.hash],
  [/\//, Mark.slash],
  [/\+/, Mark.plus],
  [/-/, Mark.dash],
  [/,/, Mark.comma],
  [/[()]/, Mark.bracket],
  [/[!-~]/, Mark.sign],
];
const MARKS = Uint16Array.from(
  { length: 128 },
  (_, unit) => KINDS.find(([kind]) => kind.test(String.fromCharCode(unit)))?.[1] ?? Mark.foreign,
);

export function marksOf(text: string): number {
  let marks = 0;
  let repeated = 0;
  let previous: number = Mark.space;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const mark = unit < 128 ? MARKS[unit] : Mark.foreign;
    marks |= mark;
    repeated |= mark & previous;
    previous = mark;
  }
  return marks & (repeated | previous) & Mark.space ? marks | Mark.gap : marks;
}

export function isDigit(unit: number): boolean {
  return unit >= 0x30 && unit <= 0x39;
}

export function isLowerLetter(unit: number): boolean {
  return unit >= 0x61 && unit <= 0x7a;
}

export function startsWithDigit(text: string): boolean {
  return text !== "" && isDigit(text.charCodeAt(0));
}
