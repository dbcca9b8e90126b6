import { expect, it } from "vitest";
import { cliIn } from "./support/cli.ts";
import { resolve } from "./support/database.ts";
import { firmName, times } from "./support/invented.ts";

/** 300 pairs of equal names, of which every fifth is two businesses, and 100 pairs that are apart, of which half are one. */
async function audited() {
  const rows = [
    ...times(300, (at) =>
      times(2, (side) => ({ name: `${firmName(at)} Ltd`, truth: at % 5 ? `${at}` : `${at} ${side}` })),
    ),
    ...times(100, (at) =>
      ["Ltd", "GmbH"].map((form) => ({
        name: `${firmName(at + 300)} ${form}`,
        truth: at % 2 ? `x${at}` : `x${at} ${form}`,
      })),
    ),
  ];
  return resolve(rows.flat());
}

const isOne = ({ a, b }) => a.raw.truth === b.raw.truth;

it("gives intervals that hold the true precision and recall, and changes nothing", async () => {
  const { firmgraph, companies } = await audited();
  expect(firmgraph.audit()).toBeNull();
  let audit = await firmgraph.startAudit({ seed: 3 });
  expect(audit).toMatchObject({ precision: null, recall: null, answers: 0 });
  expect(audit.questions[0].a).not.toHaveProperty("companyId");
  while (audit.answers < 300)
    audit = await firmgraph.answerAudit([audit.questions[0].id], isOne(audit.questions[0]) ? "yes" : "no");
  for (const [{ low, high }, truth] of [
    [audit.precision, 0.8],
    [audit.recall, 240 / 290],
  ]) {
    expect(low).toBeLessThan(truth);
    expect(high).toBeGreaterThan(truth);
    expect(high - low).toBeLessThan(0.3);
  }
  expect(audit).toMatchObject({ answersToHalve: 3 * audit.answers, isStale: false });
  expect(firmgraph.decisions().items).toEqual([]);
  expect(companies).toHaveLength(500);
  await firmgraph.delete(["list:0"]);
  expect(firmgraph.audit().isStale).toBe(true);
});

it("counts no answer that was picked out of turn, and is answered at the command line", async () => {
  const { folder, path } = await audited();
  const cli = (...parameters) => cliIn(folder).json(...parameters, "--db", path);
  const { questions } = cli("audit", "--seed", "1");
  expect(cli("answer", "yes", questions[1].id).answers).toBe(0);
  expect(cli("answer", "skip", questions[0].id)).toMatchObject({ answers: 1, skipped: 1 });
  expect(cli("audit").questions[0].id).toBe(questions[2].id);
  expect(() => cli("answer", "yes", "audit-99999")).toThrow(/no question/);
});
