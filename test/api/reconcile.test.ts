import { expect, it, onTestFinished } from "vitest";
import { cliIn, serve } from "../support/cli.ts";
import { resolve } from "../support/database.ts";
import { ROWS, startService } from "../support/service.ts";

const REFINE = "http://127.0.0.1:3333";
const get = async (url) => (await fetch(url)).json();
const post = (url, field, json) =>
  fetch(url, { method: "POST", body: new URLSearchParams({ [field]: JSON.stringify(json) }) });
const ask = async (url, queries) => (await post(`${url}/reconcile`, "queries", queries)).json();

it("matches by name and properties, and is certain only where one candidate fits", async () => {
  const { url, firmgraph } = await startService();
  const { companyId, locationId } = firmgraph.record("list:3");
  const replies = await ask(url, {
    named: { query: "quay bakery", properties: [{ pid: "country", v: { id: "Q30", name: "United States" } }] },
    site: { properties: [{ pid: "website", v: ["https://www.quaybakery.com/"] }] },
    place: {
      query: "Quay Bakery",
      type: "location",
      properties: [
        { pid: "address", v: "12 Quay St" },
        { pid: "city", v: "Albany" },
      ],
    },
    byId: { query: companyId },
    namesakes: { query: "Alder Trading", limit: 2 },
    numbered: {
      query: "Alder Trading",
      properties: [
        { pid: "registration_number", v: "07654123" },
        { pid: "country", v: "GB" },
      ],
    },
    start: { query: "qua" },
    stranger: { query: "Pellam Roofing" },
    blank: { query: " " },
  });
  const certain = (key) => replies[key].result.filter(({ match }) => match).map(({ id }) => id);
  expect(["named", "site", "byId", "place", "numbered"].map(certain)).toEqual(
    [companyId, companyId, companyId, locationId, firmgraph.record("list:1").companyId].map((id) => [id]),
  );
  expect(replies.named.result[0]).toMatchObject({
    name: "Quay Bakery",
    type: [{ id: "company" }],
    features: expect.arrayContaining([{ id: "name", value: expect.any(Number) }]),
  });
  // A load would put it with the record that has no number either, and with neither of the others.
  expect([replies.namesakes.result.length, certain("namesakes")]).toEqual([2, [firmgraph.record("list:2").companyId]]);
  expect(replies.start.result).toMatchObject([{ id: companyId, score: 0, match: false }]);
  expect([replies.stranger, replies.blank]).toEqual([{ result: [] }, { result: [] }]);
  expect(await get(`${url}/reconcile?queries=${JSON.stringify({ byId: { query: companyId } })}`)).toEqual({
    byId: replies.byId,
  });
});

it("suggests, extends and previews at the addresses that its manifest gives", async () => {
  const markup = '<img src="x" onerror="alert(1)">';
  const { url, firmgraph } = await startService([], [...ROWS, { name: `Zalvex ${markup}`, city: markup }]);
  const { suggest, extend, preview, view, versions } = await get(`${url}/reconcile`);
  const at = ({ service_url, service_path }, search) => get(`${service_url}${service_path}?${search}`);
  const { companyId, locationId } = firmgraph.record("list:3");
  expect(versions).toEqual(["0.2"]);
  expect((await at(suggest.entity, "prefix=quay+b")).result).toMatchObject([
    { id: companyId, notable: [{ id: "company" }] },
    { id: locationId, notable: [{ id: "location" }] },
  ]);
  expect((await at(suggest.entity, "prefix=quay+b&cursor=2")).result).toEqual([]);
  expect((await at(suggest.entity, "prefix=quay&type=location")).result).toMatchObject([{ id: locationId }]);
  expect((await at(suggest.type, "prefix=loc")).result).toEqual([{ id: "location", name: "Location" }]);
  expect((await at(suggest.property, "prefix=regis")).result).toMatchObject([{ id: "registration_number" }]);

  const { properties } = await at(extend.propose_properties, "type=location");
  const { meta, rows } = await (
    await post(`${url}/reconcile`, "extend", { ids: [locationId, "C999"], properties })
  ).json();
  expect(meta).toMatchObject(properties);
  expect(rows[locationId]).toMatchObject({
    phone: [{ str: "+12125550142" }],
    email: [],
    records: [{ int: 2 }],
    company: [{ id: companyId, name: "Quay Bakery" }],
  });
  expect(Object.values(rows.C999).flat()).toEqual([]);

  const page = await (await fetch(preview.url.replace("{{id}}", firmgraph.record("list:125").companyId))).text();
  expect([page.includes("Zalvex &lt;img"), page.includes("<img")]).toEqual([true, false]);
  expect((await fetch(view.url.replace("{{id}}", locationId))).url).toBe(`${url}/locations/${locationId}`);
});

it("names what is wrong with a request", async () => {
  const { url } = await startService();
  const failureOf = async (field, json) => {
    const reply = await post(`${url}/reconcile`, field, json);
    return `${reply.status} ${(await reply.json()).error.message}`;
  };
  const many = Object.fromEntries(Array.from({ length: 101 }, (_, at) => [at, { query: "a" }]));
  expect(await failureOf("queries", many)).toMatch(/^413 .*100 queries/);
  expect(await failureOf("queries", { q: { query: "a", properties: [{ pid: "P17", v: "x" }] } })).toMatch(
    /^400 .*"P17".*country/,
  );
  expect(await failureOf("queries", { q: { query: "a", type: "Q5" } })).toMatch(/^400 .*"company" or "location"/);
  expect(await failureOf("extend", [])).toMatch(/^400 "extend" must be JSON/);
  expect(await failureOf("other", {})).toMatch(/^400 Send a form/);
});

it("is closed to other origins, unless one is allowed, and then only here", async () => {
  const [closed, open] = [await startService(), await startService(["--allow-origin", REFINE])];
  const from = async (origin, url) => {
    const { status, headers } = await fetch(url, { headers: { origin } });
    return [status, headers.get("access-control-allow-origin")];
  };
  expect(await from(REFINE, `${open.url}/reconcile`)).toEqual([200, REFINE]);
  expect(await from(REFINE, `${closed.url}/reconcile`)).toEqual([403, null]);
  expect(await from("http://127.0.0.1:3334", `${open.url}/reconcile`)).toEqual([403, null]);
  expect(await from(REFINE, `${open.url}/api/whoami`)).toEqual([403, null]);
  const policyOf = async ({ url }) =>
    (await fetch(`${url}/reconcile/preview?id=C1`)).headers.get("content-security-policy");
  expect([(await policyOf(open)).includes(REFINE), (await policyOf(closed)).includes(REFINE)]).toEqual([true, false]);
  await expect(serve(open.path, ["--allow-origin", "*"])).rejects.toThrow(/Give one origin/);
});

it("takes a reader's token in its address, and keeps it out of the log", async () => {
  const { path, folder } = await resolve(ROWS);
  const [reader, admin] = ["reader", "admin"].map(
    (role) => cliIn(folder).json("token", "create", role, "--role", role, "--db", path).secret,
  );
  const { url, stop, log } = await serve(path, ["--require-token"]);
  onTestFinished(stop);
  const statusOf = async (route, headers) => (await fetch(`${url}/reconcile${route}`, { headers })).status;
  expect(
    await Promise.all(
      ["", "/preview?id=C1", "/suggest/entity", "/token/fg_wrong", `/token/${admin}`].map((route) => statusOf(route)),
    ),
  ).toEqual([401, 401, 401, 401, 403]);
  expect(await statusOf("", { authorization: `Bearer ${admin}` })).toBe(200);
  const { preview, identifierSpace } = await get(`${url}/reconcile/token/${reader}`);
  expect((await fetch(preview.url.replace("{{id}}", "C1"))).status).toBe(200);
  expect((await post(`${url}/reconcile/token/${reader}`, "queries", {})).status).toBe(200);
  await stop();
  expect([identifierSpace, ...log].filter((text) => text.includes(reader) || text.includes(admin))).toEqual([]);
});

it("takes every property that it suggests, an overlong cell, and a search with no type", async () => {
  const { url, firmgraph } = await startService();
  const { companyId, locationId } = firmgraph.record("list:3");
  const suggested = (await get(`${url}/reconcile/suggest/property`)).result;
  const place = (v) => ({
    ...{ query: "Quay Bakery", type: "location" },
    properties: [
      { pid: "address", v: "12 Quay St" },
      { pid: "city", v: "Albany" },
      { pid: "company", v },
    ],
  });
  const replies = await ask(url, {
    ...Object.fromEntries(suggested.map(({ id }) => [id, { query: "Quay Bakery", properties: [{ pid: id, v: "x" }] }])),
    essay: { query: "word ".repeat(4000) },
    own: place({ id: companyId }),
    named: place("QUAY BAKERY"),
    other: place({ id: firmgraph.record("list:1").companyId }),
  });
  expect([replies.parent.result[0].id, replies.essay.result]).toEqual([companyId, []]);
  expect(["own", "named", "other"].map((key) => replies[key].result[0].match)).toEqual([true, true, false]);
  const { result } = await get(`${url}/reconcile/suggest/entity?prefix=quay`);
  expect(result.map(({ id }) => id)).toEqual([companyId, locationId]);
});
