const SAME_SOUNDS: Record<string, string> = { y: "i", z: "s", k: "c", w: "v" };

/** "Trizotto" and "Trisoto" are one word as two clerks heard it. Only the first `length` sounds are given. */
export function soundOf(word: string, length = word.length): string {
  let sound = "";
  let last = "";
  for (let at = 0; at < word.length && sound.length < length; at++) {
    const letter = word[at];
    if (letter === "h" && (word[at - 1] === "t" || word[at - 1] === "r" || word[at - 1] === "p")) continue;
    const heard = letter === "p" && word[at + 1] === "h" ? "f" : (SAME_SOUNDS[letter] ?? letter);
    if (heard !== last || heard <= "9") sound += heard;
    last = heard;
  }
  return sound;
}
