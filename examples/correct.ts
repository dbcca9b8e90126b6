// Merges two companies, unless one has changed since it was read.
import { type Client, isApiError } from "firmgraph/client";

export async function merge(client: Client, ids: [string, string]): Promise<number | "changed"> {
  const companies = await Promise.all(ids.map((id) => client.companies.get.query({ id })));
  const versions = Object.fromEntries(companies.map(({ id, version }) => [id, version]));
  try {
    const { decision } = await client.decisions.merge.mutate({ ids, versions, note: "One owner" });
    return decision.id;
  } catch (error) {
    if (isApiError(error) && error.data?.reason === "CONFLICT") return "changed";
    throw error;
  }
}
