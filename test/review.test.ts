import { expect, it, onTestFinished } from "vitest";
import { Firmgraph } from "../src/index.ts";
import { cliIn } from "./support/cli.ts";
import { resolve } from "./support/database.ts";
import { withDoubts } from "./support/doubts.ts";
import { failure, startService } from "./support/service.ts";

const ids = ({ items }) => items.map(({ id }) => id);
const ALDER = {
  name: "Zalvex Trading",
  phone: "+441134960141",
  address: "14 Canal Road",
  city: "Leeds",
  country: "GB",
};

it("asks once about two groups that a conflict keeps apart, shows both, and names the conflict", async () => {
  const { firmgraph } = await resolve([
    { ...ALDER, name: "Zalvex Trading Ltd", website: "zalvex.co.uk" },
    { ...ALDER, name: "ZALVEX TRADING LIMITED" },
    ALDER,
    { ...ALDER, name: "Zalvex Trading Holdings Ltd" },
  ]);
  const { items, total } = firmgraph.review({ level: "company" });
  expect(total).toBe(1);
  expect(items[0]).toMatchObject({ kind: "join", doubt: "conflict", reason: expect.stringMatching(/Holdings Ltd"/) });
  const [large, small] = [items[0].a.group, items[0].b.group].sort((x, y) => y.recordCount - x.recordCount);
  expect([large.recordCount, large.fields.website, large.names.length, small.recordCount]).toEqual([
    3,
    "zalvex.co.uk",
    2,
    1,
  ]);

  await firmgraph.answer([items[0].id], "sameFamily", { note: "its parent" });
  expect(firmgraph.review({ level: "company" }).total).toBe(0);
  expect(firmgraph.decisions().items).toMatchObject([{ note: "its parent" }]);
});

it("does not ask about a location where one side has no address", async () => {
  const { address: _, ...vague } = ALDER;
  const { firmgraph } = await resolve([ALDER, vague]);
  await firmgraph.configure({ match: { threshold: firmgraph.why("0", "1").score.location + 0.01 } });
  expect(firmgraph.why("0", "1").company.together).toBe(true);
  expect(firmgraph.review({ level: "location", longShots: true }).total).toBe(0);
});

it("filters by level, kind, source, country and score", async () => {
  const { firmgraph } = await withDoubts(resolve);
  const totals = (...filters) => filters.map((filter) => firmgraph.review({ level: "company", ...filter }).total);
  expect(totals({}, { kind: "join" }, { source: "list" }, { country: "United Kingdom" }, { maxScore: 1 })).toEqual([
    4, 4, 4, 4, 4,
  ]);
  expect(totals({ kind: "keep" }, { country: "FR" }, { minScore: 0.9999 }, { maxScore: 0.01 })).toEqual([0, 0, 0, 0]);
  expect(() => firmgraph.review({ country: "Nowhere" })).toThrow(/not a country/);
  expect(() => firmgraph.review({ source: "other" })).toThrow(/other/);
});

it("keeps a skip through a rebuild and for other users, until it is taken back", async () => {
  const { firmgraph, path, folder } = await withDoubts(resolve);
  const [first, ...rest] = ids(firmgraph.review());
  expect(cliIn(folder)("answer", "skip", first, "--db", path).status).toBe(0);
  await firmgraph.rebuild();
  const other = new Firmgraph(path);
  onTestFinished(() => other.close());
  expect([ids(other.review()), ids(other.review({ skipped: true }))]).toEqual([rest, [first]]);
  await other.skip([first], { undo: true });
  expect(ids(firmgraph.review())).toEqual([first, ...rest]);
});

it("gives one answer to all the questions of one cause, with a preview and one undo", async () => {
  const { firmgraph } = await withDoubts(resolve, { isShared: true });
  const [cause] = firmgraph.causes().items;
  expect([cause.field, cause.questions.length]).toEqual(["email", 3]);
  const companies = () => firmgraph.search({}).items.length;

  await firmgraph.answer(cause.questions, "yes", { dryRun: true });
  expect([companies(), firmgraph.decisions().items]).toEqual([3, []]);
  const { decision } = await firmgraph.answer(cause.questions, "yes");
  expect([companies(), firmgraph.review().total]).toEqual([1, 0]);
  await firmgraph.undo(decision.id, { all: true });
  expect([companies(), firmgraph.review().total]).toEqual([3, 3]);
});

it("never gives two stewards the same question, and refuses an answer about what has changed", async () => {
  const { client } = await withDoubts((rows) => startService([], rows));
  const next = (session, limit) => client.review.next.mutate({ session, limit });
  const [anna, ben] = [await next("a", 3), await next("b", 3)];
  expect([anna.items.length, ben.items.length, new Set([...ids(anna), ...ids(ben)]).size]).toEqual([3, 1, 4]);
  expect(ids(await next("c", 1))).toEqual([]);
  await next("a", 0);
  expect(ids(await next("c", 1))).toEqual([anna.items[0].id]);

  const [{ id, versions }] = anna.items;
  await client.review.answer.mutate({ questions: [id], answer: "yes", versions });
  expect((await failure(client.review.answer.mutate({ questions: [id], answer: "no", versions }))).code).toBe(
    "CONFLICT",
  );
});
