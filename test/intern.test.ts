import { expect, it } from "vitest";
import { internTexts } from "../src/base/intern.ts";

it("leaves every value as it reads", () => {
  const fields = { level: "company", empty: "", digits: "007", odd: "__proto__", count: 3, none: null };
  expect(internTexts(structuredClone(fields))).toEqual(fields);
  expect(internTexts(undefined)).toBeUndefined();
});

it("keeps a text from another thread equal to its literal while a closure is optimised", () => {
  const ROUNDS = 20_000;
  // Only a closure's first run is at risk, so each trial compiles its own.
  const trial = (number) =>
    new Function(
      "work",
      "{ level, items }",
      `const step = work[level], seen = [];
       items.forEach((_, at) => { step(at); if (level === "company") seen.push("k" + at); });
       return seen.length; // ${number}`,
    );
  const counts = Array.from({ length: 200 }, (_, number) => {
    const work = { company: (at) => Array.from({ length: number % 4 }, () => [at]) };
    return trial(number)(work, internTexts(structuredClone({ level: "company", items: new Int32Array(ROUNDS) })));
  });
  expect(new Set(counts)).toEqual(new Set([ROUNDS]));
});
