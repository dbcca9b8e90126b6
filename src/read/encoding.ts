import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { FirmgraphError } from "../model/errors.ts";

export interface Decoder {
  readonly name: string;
  write(bytes: Buffer): string;
  end(): string;
}

const NEWLINE = 0x0a;
const CODE_PAGE_WARNING =
  "some text is not UTF-8 and was read as Windows-1252. If letters look wrong, load it again with --encoding NAME.";

/** Picks a decoder from the first bytes of a file, unless the user names an encoding. */
export function createDecoder(head: Buffer, named: string | undefined, label: string, warnings: Set<string>): Decoder {
  const name = named ?? detectUtf16(head);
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
  const decode = (bytes: Buffer): string => {
    if (isUtf8(bytes)) return bytes.toString("utf8");
    warnings.add(CODE_PAGE_WARNING);
    const lines = splitLines(bytes).map((line) => ({
      isForeign: !isUtf8(line),
      text: isUtf8(line) ? line.toString("utf8") : iconv.decode(line, "windows-1252"),
    }));
    requireWesternText(
      lines.flatMap(({ isForeign, text }) => (isForeign ? text : [])),
      label,
    );
    return lines.map(({ text }) => text).join("");
  };
  return {
    name: "UTF-8",
    write(chunk) {
      const hasMark = isStart && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf;
      const bytes = Buffer.concat([rest, chunk.subarray(hasMark ? 3 : 0)]);
      const cut = endOfWholeCharacters(bytes);
      isStart = false;
      rest = bytes.subarray(cut);
      return decode(bytes.subarray(0, cut));
    },
    end: () => decode(rest),
  };
}

/** Other code pages read as Windows-1252 give runs of accented letters, or signs in the middle of words. */
function requireWesternText(lines: readonly string[], label: string): void {
  const garbled = lines.flatMap(
    (line) =>
      /\S{0,20}([À-ÿ]{4}|[A-Za-z][‚ƒ„†‡ˆ‰ŠŒŽŸ¥£¹³¾¿\ufffd][a-z]|[¡-¿][\u0080-ÿ]{3})\S{0,20}/.exec(line)?.[0] ?? [],
  );
  if (garbled.length * 5 <= lines.length) return;
  throw new FirmgraphError(
    "BAD_INPUT",
    `${label} is not UTF-8, and as Windows-1252 it reads "${garbled[0]}".\n` +
      "Name its code page with --encoding NAME, such as windows-1250, windows-1251, macintosh or shift_jis.",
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
