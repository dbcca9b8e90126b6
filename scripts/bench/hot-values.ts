import { independentRows, type Row, writeRows } from "./rows.ts";
import { report, type Workbench } from "./workbench.ts";

const SHARED: Record<string, Row> = {
  domain: { website: "marlowquay.com" },
  phone: { phone: "+12125550142" },
  name: { name: "Marlow Quay Bakery" },
  postcode: { postcode: "12207", country: "us" },
  coordinate: { latitude: "42.65258", longitude: "-73.75623" },
};

export function benchHotValues(bench: Workbench): void {
  const rows = independentRows(Math.round(bench.records / 5), 3);
  const load = (label: string, shared: Row): number => {
    const changed = rows.map((row) => ({ ...row, ...shared }));
    return bench.load(label, [writeRows(bench.path("rows.csv"), changed)]).seconds;
  };
  const ordinary = load(`${rows.length} ordinary rows`, {});
  for (const [field, shared] of Object.entries(SHARED))
    report(`one ${field} / ordinary`, load(`one ${field}`, shared) / ordinary, 3);
}
