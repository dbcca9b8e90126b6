import { expect, it } from "vitest";
import { cliIn } from "./support/cli.ts";
import { resolve, writeFile } from "./support/database.ts";
import { firmName, times, word } from "./support/invented.ts";

const PAIRS = 60;

/** Pairs of records with one name, which the default model joins. In this user's data they are different firms. */
async function namesakes() {
  const database = await resolve(
    times(PAIRS * 2, (i) => ({
      name: firmName(i >> 1),
      country: "GB",
      description: word(i),
      category: i % 2 ? "" : "Shop",
    })),
  );
  expect(database.companies).toHaveLength(PAIRS);
  const run = (...flags) => cliIn(database.folder)("train", "--db", database.path, ...flags);
  return { ...database, run, train: (...flags) => JSON.parse(run("--json", ...flags).stdout) };
}

it("learns from decisions, changes nothing until asked, and then resolves the rest alike", async () => {
  const { firmgraph, groups, train, run } = await namesakes();
  for (let pair = 0; pair < 19; pair++) await firmgraph.split([`list:${pair * 2}`]);
  expect(run()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs 20 labelled pairs, and there are 19"),
  });
  for (let pair = 19; pair < 50; pair++) await firmgraph.split([`list:${pair * 2}`]);
  await firmgraph.undo(50);

  const { levels, applied } = train("--level", "company");
  expect([levels, applied]).toMatchObject([
    [{ pairs: 49, same: 0, before: { accuracy: 0 }, after: { accuracy: 1 } }],
    null,
  ]);
  expect([firmgraph.config().match.weights, (await groups()).length]).toEqual([{}, PAIRS + 49]);

  expect(train("--apply").applied.rebuilt).toBe(true);
  expect(await groups()).toHaveLength(PAIRS * 2);
});

it("learns from a file, and scores each pair without having seen it", async () => {
  const { folder, train, run } = await namesakes();
  writeFile(
    folder,
    "labels.csv",
    times(PAIRS, (i) => ({ a: `list:${i * 2}`, b: `list:${i * 2 + 1}`, same_company: i % 2 })),
  );
  const [{ pairs, same, before, after }] = train("--labels", "labels.csv").levels;
  // Nothing in the records tells these labels apart, so the best that can be learnt is doubt.
  expect([pairs, same, before.accuracy]).toEqual([PAIRS, PAIRS / 2, 0.5]);
  expect(after.logLoss).toBeLessThan(before.logLoss);
  expect(after.logLoss).toBeGreaterThan(Math.LN2);
  expect(run("--labels", "labels.csv").stdout).toMatch(/after, cross-validated[\s\S]*Add --apply/);
});
