// Random histories of loads and decisions on a few businesses that are easy to confuse.
import fc from "fast-check";
import { firmName, phone, shop, times, word } from "./invented.ts";

const COLUMNS = [
  "name",
  "website",
  "phone",
  "address",
  "city",
  "registration_number",
  "latitude",
  "longitude",
  "country",
  "parent_id",
  "parent_name",
];
const KEYS = 90;

const sometimes = (...values) => fc.constantFrom("", "", ...values);
const anyRecord = fc.record({
  name: fc.constantFrom(
    "Norvale",
    "Norvale Ltd",
    "Norvale Leeds",
    "Norvale Bakery",
    "Alder Trading",
    "Alder Trade",
    "Tosca Hall",
    "City Hall",
    "Norvale Holdings plc",
    "Norvale GmbH",
    "Quorim Foods Ltd",
    "Quorim Logistics Ltd",
  ),
  parent_id: fc.constantFrom("", "", "", "", "", "1", "2", "07654123"),
  parent_name: fc.constantFrom("", "", "", "", "", "Norvale Holdings plc", "Quorim Foods", "Absent Group"),
  website: sometimes("norvale.com", "alder.com", "toscahall.com"),
  phone: sometimes(phone(1), phone(2), `${phone(1)} | ${phone(3)}`),
  address: sometimes("12 Quay St", "12 Quay Street", "40 Mill Road"),
  city: sometimes("Leeds", "York"),
  registration_number: fc.constantFrom("", "", "", "", "01234987", "07654123"),
});

/** Runs of these carry a phone, a word, a name and an address across their rarity buckets and limits. */
export const RUNS = {
  sisters: (i) => ({ name: `Quorim Fund ${i % 12} LP`, address: "40 Mill Road", city: "York" }),
  tree: (i) => ({ name: `${firmName(i)} Ltd`, parent_id: i % 7 ? `${i >> 1}` : `${i + 1}` }),
  chain: (i) => ({ ...shop(i), website: i % 3 ? "norvale.com" : "" }),
  otherChain: (i) => ({ ...shop(i + 500), name: "Tosca Hall", website: "toscahall.com" }),
  agency: (i) => ({ name: firmName(i), phone: phone(1), city: "Leeds" }),
  namesakes: (i) => ({ name: `Alder ${word(i)}`, website: i % 2 ? "alder.com" : "", city: "Leeds" }),
  twins: () => ({ name: "Norvale Bakery", address: "12 Quay St", city: "Leeds" }),
  oneDoor: (i) => ({ name: "Alder Trading", address: "40 Mill Road", city: "York", phone: phone(i + 10) }),
};

const key = fc.oneof(fc.nat(KEYS - 1), fc.nat(5));
const pick = fc.nat(1000);
const level = fc.constantFrom("company", "company", "location");
export const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("put"),
      records: fc.array(fc.tuple(key, anyRecord), { minLength: 1, maxLength: 5 }),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant("run"),
      run: fc.constantFrom(...Object.keys(RUNS)),
      from: key,
      count: fc.constantFrom(1, 2, 4, 9, 17, 31, 36),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("delete"), from: pick, count: fc.constantFrom(1, 1, 3, 12) }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom("merge", "reject"), a: pick, b: pick, level }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom("split", "split", "set"), a: pick, level }) },
  {
    weight: 3,
    arbitrary: fc.record({ kind: fc.constantFrom("join", "takeOut", "parent", "sameFamily"), a: pick, b: pick }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("undo"), a: pick }) },
);

export async function apply(firmgraph, rows, action, threads) {
  const keys = [...rows.keys()];
  const ref = (number) => `list:${keys[number % keys.length]}`;
  const options = { level: action.level, supersede: true };
  const ofFamilies = { ...options, level: "family" };
  if (action.kind === "put" || action.kind === "run") {
    const given =
      action.records ??
      times(action.count, (i) => [(action.from + i) % KEYS, RUNS[action.run]((action.from + i) % KEYS)]);
    const records = new Map(
      given.map(([id, values]) => [
        String(id),
        Object.fromEntries(COLUMNS.map((column) => [column, values[column] ?? ""])),
      ]),
    );
    await firmgraph.upsert(
      "list",
      [...records].map(([id, values]) => ({ key: id, values: { id, ...values } })),
      { threads },
    );
    for (const [id, values] of records) rows.set(id, values);
  } else if (!keys.length) {
    return;
  } else if (action.kind === "delete") {
    const gone = [...new Set(times(action.count, (i) => keys[(action.from + i) % keys.length]))];
    await firmgraph.delete(
      gone.map((id) => `list:${id}`),
      { threads },
    );
    for (const id of gone) rows.delete(id);
  } else if (action.kind === "merge") await firmgraph.merge([ref(action.a), ref(action.b)], options);
  else if (action.kind === "reject") await firmgraph.reject(ref(action.a), ref(action.b), options);
  else if (action.kind === "split") await firmgraph.split([ref(action.a)], options);
  else if (action.kind === "set") await firmgraph.setField(ref(action.a), "name", `Set ${action.a}`, options);
  else if (action.kind === "join") await firmgraph.merge([ref(action.a), ref(action.b)], ofFamilies);
  else if (action.kind === "takeOut") await firmgraph.split([ref(action.a)], ofFamilies);
  else if (action.kind === "parent") await firmgraph.setParent(ref(action.a), ref(action.b), options);
  else if (action.kind === "sameFamily")
    await firmgraph.reject(ref(action.a), ref(action.b), { ...options, sameFamily: true });
  else await firmgraph.undo(1 + (action.a % 4));
}
