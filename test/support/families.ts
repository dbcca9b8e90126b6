import { groupBy } from "../../src/base/collections.ts";
import { resolve } from "./database.ts";

/** The families of a database, each as its name and the first record's key of each company, with its parent's after `<`. */
export async function familiesOf({ table }) {
  const membership = await table("membership");
  const keyOf = (company) => membership.find((row) => row.company_id === company).record_key;
  const families = [...groupBy(await table("families"), (row) => row.family_id).values()];
  return Object.fromEntries(
    families.map((rows) => [
      rows[0].family_name,
      rows
        .map((row) => keyOf(row.company_id) + (row.parent_id && `<${keyOf(row.parent_id)}`))
        .sort()
        .join(" "),
    ]),
  );
}

/** Rows may be bare names. */
export function loadFirms(rows, config = undefined) {
  return resolve(
    rows.map((row) => (typeof row === "string" ? { name: row } : row)),
    config,
  );
}
