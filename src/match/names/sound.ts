const SAME_SOUNDS: Record<string, string> = { y: "i", z: "s", k: "c", w: "v" };
const HEARD = Uint8Array.from(
  { length: 128 },
  (_, unit) => SAME_SOUNDS[String.fromCharCode(unit)]?.charCodeAt(0) ?? unit,
);
const [F, H, P, R, T, NINE] = Array.from("fhprt9", (letter) => letter.charCodeAt(0));

/** "Trizotto" and "Trisoto" are one word as two clerks heard it. Only the first `length` sounds are given. */
export function soundOf(word: string, length = word.length): string {
  const sounds: number[] = [];
  let last = -1;
  let before = -1;
  for (let at = 0; at < word.length && sounds.length < length; at++) {
    const letter = word.charCodeAt(at);
    const isSilent = letter === H && (before === T || before === R || before === P);
    before = letter;
    if (isSilent) continue;
    const isF = letter === P && at + 1 < word.length && word.charCodeAt(at + 1) === H;
    const heard = isF ? F : letter < HEARD.length ? HEARD[letter] : letter;
    if (heard !== last || heard <= NINE) sounds.push(heard);
    last = heard;
  }
  return String.fromCharCode(...sounds);
}
