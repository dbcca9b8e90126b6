import { expect, it, onTestFinished, vi } from "vitest";
import { Leases } from "../src/api/leases.ts";
import { LEASE_MILLISECONDS } from "../src/api/limits.ts";
import { shorten, table } from "../src/cli/terminal.ts";
import { openWorkspace } from "../src/engine/local/stored-config.ts";
import { viewQuestion } from "../src/service/review/card.ts";
import { waitingQuestions } from "../src/service/review/queue.ts";
import { Connection } from "../src/store/connection.ts";
import { openDatabase, resolve } from "./support/database.ts";
import { withDoubts } from "./support/doubts.ts";

it("holds a steward's questions for as long as they answer", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [leases, waiting] = [new Leases(), [{ companies: [1, 2] }]];
  leases.take("first", waiting, 1);
  vi.advanceTimersByTime(LEASE_MILLISECONDS - 1);
  leases.renew("first");
  vi.advanceTimersByTime(LEASE_MILLISECONDS - 1);
  expect(leases.take("second", waiting, 1)).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(leases.take("second", waiting, 1)).toEqual(waiting);
});

it("finds a name with its town, a part of a city, a family's id and a name with several slips", async () => {
  const { firmgraph } = await resolve([
    { name: "Pellam Roofing Ltd", city: "Newcastle upon Tyne", registration_number: "07654123", country: "GB" },
    { name: "Pellam Bakery Ltd", city: "York", country: "GB" },
    { name: "Zalvex UK Ltd", city: "New York" },
    { name: "Zalvex GmbH" },
  ]);
  const names = (request) => firmgraph.search(request).items.map(({ name }) => name);
  for (const query of [
    "pellam newcastle",
    "Pellam, Newcastle upon Tyne",
    "pelam rofing",
    "pellem ruffing",
    "Pelamroofing",
  ])
    expect(names({ query }), query).toEqual(["Pellam Roofing Ltd"]);
  expect(["tyne", "york"].map((city) => names({ city }))).toEqual([["Pellam Roofing Ltd"], ["Pellam Bakery Ltd"]]);
  expect(names({ query: "pelican diving" })).toEqual([]);
  const { id } = firmgraph.company("list:2").family;
  expect(firmgraph.families({ query: id.toLowerCase() }).items).toMatchObject([{ id }]);
});

it("calls a score just short only if it is", async () => {
  const { firmgraph, path } = await withDoubts(resolve);
  const connection = new Connection(path);
  onTestFinished(() => connection.close());
  const workspace = openWorkspace(connection);
  const [question] = waitingQuestions(workspace, {});
  expect(viewQuestion(workspace, question).reason).toMatch(/just short/);
  await firmgraph.configure({ match: { threshold: 0.5 } });
  expect(viewQuestion(openWorkspace(connection), question).reason).toMatch(/far short/);
});

it("forgets a removed source's settings until that is rolled back, and a reject once its row is mended", async () => {
  const { firmgraph, load, table: read } = openDatabase();
  await load("crm", "ref,outlet,city\n1,Orlin,Leeds\n2,Veska\n3,Dorn\n4,Pellam,York\n", {
    key: "ref",
    map: { name: "outlet" },
  });
  await load("crm", "ref,outlet,city\n2,Veska,York\n", { append: true });
  expect((await read("rejects")).map(({ line }) => line)).toEqual(["4"]);
  const { run } = await firmgraph.removeSource("crm");
  expect([firmgraph.config().sources, (await firmgraph.check()).problems]).toEqual([{}, []]);
  await firmgraph.rollback(run);
  expect(firmgraph.record("crm:2").fields.name).toBe("Veska");
});

it("lines up and cuts Chinese and Japanese names by their width", () => {
  expect(
    table([
      ["東京商事", "x"],
      ["Orlin", "y"],
    ]),
  ).toEqual(["東京商事  x", "Orlin     y"]);
  expect(shorten("東京商事株式会社", 7)).toBe("東京商…");
});
