import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { FirmgraphError } from "../model/errors.ts";
import { detectCodePage } from "./code-page.ts";

export interface Decoder {
  readonly name: string;
  write(bytes: Buffer): string;
  end(): string;
}

const NEWLINE = 0x0a;
/** No code page uses a byte under this as a part of a character. */
const FIRST_TRAIL_BYTE = 0x30;
const LONGEST_HELD_BYTES = 1 << 20;

/** Picks a decoder from the first bytes of a file, unless the user names an encoding. */
export function createDecoder(head: Buffer, named: string | undefined, label: string, warnings: Set<string>): Decoder {
  const name = named || detectUtf16(head);
  if (!name) return utf8WithFallback(label, warnings);
  if (!iconv.encodingExists(name)) {
    throw new FirmgraphError("USAGE", `"${name}" is not a known encoding. Try utf-8, utf-16le or windows-1250.`);
  }
  const decoder = iconv.getDecoder(name);
  return { name: name.toUpperCase(), write: (bytes) => decoder.write(bytes), end: () => decoder.end() ?? "" };
}

function detectUtf16(head: Buffer): string | undefined {
  if (/^(fffe0000|0000feff)/.test(head.toString("hex", 0, 4))) return "utf-32";
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // With no mark, ASCII letters and delimiters leave every other byte zero.
  const length = Math.min(head.length, 400);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length / 8 && zeros[1] > zeros[0] * 2) return "utf-16le";
  if (zeros[0] > length / 8 && zeros[0] > zeros[1] * 2) return "utf-16be";
  return undefined;
}

/** Files pasted together from several programs mix encodings, so the fallback is chosen line by line. */
function utf8WithFallback(label: string, warnings: Set<string>): Decoder {
  let rest: Buffer = Buffer.alloc(0);
  let isStart = true;
  let codePage: string | undefined;
  let isMixed = true;
  const decode = (bytes: Buffer): string => {
    if (isMixed && isUtf8(bytes)) return bytes.toString("utf8");
    if (!codePage) {
      const lines = splitLines(bytes).filter((line) => !isAscii(line));
      const foreign = lines.filter((line) => !isUtf8(line));
      codePage = requireCodePage(foreign, lines.length > foreign.length * 10, label);
      // In a code page of two bytes, a line now and then happens to be UTF-8 as well.
      isMixed = /^(windows|koi)/.test(codePage) || foreign.length < lines.length * 0.9;
      warnings.add(
        `some text is not UTF-8 and was read as ${titleOf(codePage)}. If letters look wrong, load it again with --encoding NAME.`,
      );
    }
    const page = codePage;
    if (!isMixed) return iconv.decode(bytes, page);
    return splitLines(bytes)
      .map((line) => (isUtf8(line) ? line.toString("utf8") : iconv.decode(line, page)))
      .join("");
  };
  return {
    get name() {
      return codePage ? titleOf(codePage) : "UTF-8";
    },
    write(chunk) {
      const hasMark = isStart && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf;
      const bytes = Buffer.concat([rest, chunk.subarray(hasMark ? 3 : 0)]);
      const between = bytes.findLastIndex((byte) => byte < FIRST_TRAIL_BYTE) + 1;
      const cut = bytes.length - between > LONGEST_HELD_BYTES ? endOfWholeCharacters(bytes) : between;
      isStart = false;
      rest = bytes.subarray(cut);
      return decode(bytes.subarray(0, cut));
    },
    // A file that is cut short may stop inside a character.
    end: () => (codePage || !stopsInCharacter(rest) ? decode(rest) : rest.toString("utf8")),
  };
}

function titleOf(codePage: string): string {
  return codePage.startsWith("windows") ? codePage.replace("w", "W") : codePage.toUpperCase();
}

function stopsInCharacter(bytes: Buffer): boolean {
  const whole = bytes.subarray(0, endOfWholeCharacters(bytes));
  return isUtf8(whole) && (!isAscii(whole) || bytes[whole.length] < 0xc6);
}

function requireCodePage(lines: readonly Buffer[], areStrays: boolean, label: string): string {
  const codePage = detectCodePage(lines) ?? (areStrays ? "windows-1252" : undefined);
  if (codePage) return codePage;
  const [garbled] = /[^\s,;]{0,20}[^\0-\x7f][^\s,;]{0,20}/.exec(iconv.decode(lines[0], "windows-1252")) ?? [];
  throw new FirmgraphError(
    "BAD_INPUT",
    `${label} is not UTF-8, and its code page cannot be told. As Windows-1252 it reads "${garbled}".\n` +
      "Name it with --encoding NAME, such as macintosh, cp850 or windows-874.",
  );
}

/** Holds back the last character unless it is ASCII: the rest of its bytes may be in the next chunk. */
function endOfWholeCharacters(bytes: Buffer): number {
  for (let end = bytes.length; end > 0 && end > bytes.length - 4; end--) {
    if (bytes[end - 1] < 0x80) return end;
    if (bytes[end - 1] >= 0xc0) return end - 1;
  }
  return bytes.length;
}

function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
    start = end;
  }
  return lines;
}
