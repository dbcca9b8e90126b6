// Finds a company, lists all its locations, and matches a record that is not stored.
import { type Client, paginate } from "firmgraph/client";

export async function describe(client: Client, query: string): Promise<string[]> {
  const { items } = await client.companies.search.query({ query, limit: 1 });
  const lines: string[] = [];
  for (const { id } of items) {
    const company = await client.companies.get.query({ id });
    for (const { field, value, reason } of company.provenance) lines.push(`${field}: ${value} (${reason})`);
    for await (const location of paginate((cursor) => client.companies.locations.query({ id, cursor })))
      lines.push(`${location.id} ${location.fields.address}`);
  }
  return lines;
}

export async function identify(client: Client, name: string, phone: string): Promise<string | undefined> {
  const [result] = await client.match.query({ records: [{ name, phone }] });
  return result.companies[0]?.company.id;
}
