// Brings a copy of the companies up to date, and returns the cursor to go on from next time.
import { type Client, isApiError, type Outputs } from "firmgraph/client";

type Company = Outputs["companies"]["get"];

export async function catchUp(client: Client, copy: Map<string, Company>, from: string | null): Promise<string | null> {
  for (let cursor = from; ; ) {
    const page = await client.changes.list.query({ entity: "company", cursor });
    for (const { id } of page.items) {
      const company = await client.companies.get.query({ id }).catch((error) => {
        if (!isApiError(error) || error.data?.reason !== "NOT_FOUND") throw error;
      });
      if (company?.id === id) copy.set(id, company);
      else copy.delete(id);
    }
    cursor = page.nextCursor;
    if (!page.hasMore) return cursor;
  }
}
