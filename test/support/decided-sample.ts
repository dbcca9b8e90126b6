import { join } from "node:path";
import { generateSample } from "../../scripts/sample/generate.ts";
import { readCases } from "./cases.ts";
import { openDatabase, writeFile } from "./database.ts";
import { firmName, phone, shop, times, word } from "./invented.ts";

const LEI = "5493001KJTIIGC8Y1R12";
const HARD_CASES = ["names.txt", "contacts.txt", "numbers.txt"].flatMap((file) =>
  readCases(file).flatMap(({ rows }) => rows),
);

/** Generated lists with chains, twins, crowds, stated parents and rejects, loaded, and with a decision of every kind. */
export async function decidedSample(records) {
  const database = openDatabase();
  const { folder, firmgraph } = database;
  const mall = (at) => ({ name: "Quorim Kiosk", address: "9 Quay Street", city: "Albany", phone: phone(at) });
  // Its second domain is a chain's own, which it reads a key to learn.
  const onTwoSites = { ...shop(900), name: "Tarnwick", website: "bexlow.com | brandhost.com" };
  const shops = [
    ...times(260, shop),
    ...times(40, mall),
    ...times(40, (at) => ({ ...shop(500 + at), name: "Tarnwick", website: "brandhost.com" })),
    onTwoSites,
    ...times(3, () => shop(0)),
  ];
  const owners = [
    { name: "Bexlow Holdings plc", lei: LEI },
    { name: "Harbor Mills Ltd", parent_id: "o0" },
    { name: "Quay Bakery Ltd", parent_name: "Harbor Mills Limited" },
    { name: "Vantry Foods Ltd", parent_id: LEI },
    ...times(2, (at) => ({ name: `${word(at + 70)} Ltd`, parent_name: "Absent Group plc" })),
    ...times(8, (at) => ({ name: `${firmName(at + 80)} Ltd` })),
  ];
  const inputs = [
    ...generateSample(join(folder, "sample"), records, 3, 0.25).sources,
    writeFile(
      folder,
      "shops.csv",
      shops.map((row, at) => ({ id: `s${at}`, ...row })),
    ),
    writeFile(
      folder,
      "owners.csv",
      owners.map((row, at) => ({ id: `o${at}`, ...row })),
    ),
    writeFile(folder, "relations.csv", "child_id,parent_id\no6,o7\no6,o7\n,o7\no8,\n"),
    writeFile(folder, "cases.csv", HARD_CASES),
    writeFile(
      folder,
      "ledger.csv",
      'id,name\na,Zalvex Ltd\na,"Zalvex\tLtd"\na~2,Orlin Ltd\nb,too,wide\n,Orlin Ltd\nc,Vantry\nd,Bexlow\ne,Quorim\n',
    ),
  ];
  await firmgraph.ingest(inputs);
  const options = { author: "steward" };
  await firmgraph.split(["s0"], options);
  await firmgraph.split(["s5", "s6"], options);
  await firmgraph.split(["s260"], { ...options, level: "location" });
  await firmgraph.merge(["s9", "o9"], options);
  await firmgraph.merge(["s11", "s12"], { ...options, level: "location" });
  await firmgraph.undo((await firmgraph.merge(["o1", "o12"], options)).decision.id, options);
  await firmgraph.setField("s20", "name", "Norvale Stores", options);
  await firmgraph.setField("s21", "phone", "+15185550142", { ...options, level: "location" });
  await firmgraph.setParent("o10", "o11", options);
  await firmgraph.merge(["o12", "o13"], { ...options, level: "family" });
  await firmgraph.split(["o2"], { ...options, level: "family" });
  await firmgraph.reject("ledger:a", "ledger:a~2", { ...options, sameFamily: true });
  await firmgraph.ignore("website", "brandhost.com", options);
  await firmgraph.ignore("phone", phone(3), options);
  await firmgraph.ignore("address", `${shop(30).address}, ${shop(30).city}`, options);
  await firmgraph.setField("s20", "address", "shops:s40", options);
  await firmgraph.separate("shops:s0", "shops:s341", options);
  return { ...database, inputs, decisions: firmgraph.exportDecisions() };
}
