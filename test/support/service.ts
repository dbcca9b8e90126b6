import { onTestFinished } from "vitest";
import { createClient } from "../../client/index.ts";
import { serve } from "./cli.ts";
import { resolve } from "./database.ts";
import { shop, times } from "./invented.ts";

const ALDER = { name: "Alder Trading", city: "Leeds", country: "GB" };

/** Keys 0 to 2 are two firms and a thin record that fits both, 3 and 4 one bakery, and the rest a chain. */
export const ROWS = [
  { ...ALDER, registration_number: "01234987" },
  { ...ALDER, registration_number: "07654123" },
  ALDER,
  {
    name: "Quay Bakery",
    phone: "+12125550142",
    address: "12 Quay St",
    city: "Albany",
    country: "US",
    website: "quaybakery.com",
    category: "Bakeries",
  },
  { name: "QUAY BAKERY LLC", phone: "(212) 555-0142", address: "12 Quay Street", city: "Albany", country: "US" },
  ...times(120, shop),
];

/** A real server on a database of these rows, for the length of one test. */
export async function startService(flags = [], rows = ROWS) {
  const database = await resolve(rows);
  const server = await serve(database.path, flags);
  onTestFinished(() => server.stop());
  return { ...database, ...server, client: createClient({ url: server.url }) };
}

export const failure = (promise) =>
  promise.then(
    () => ({ code: "OK" }),
    (error) => ({ code: error.data?.code, reason: error.data?.reason ?? error.reason, message: error.message }),
  );
