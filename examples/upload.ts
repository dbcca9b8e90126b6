// Uploads a file and follows its load to the end.
import { openAsBlob } from "node:fs";
import { basename } from "node:path";
import { type Client, followJob } from "firmgraph/client";

export async function load(client: Client, path: string): Promise<number> {
  const { upload } = await client.uploads.create.mutate(await openAsBlob(path));
  const job = await client.jobs.start.mutate({ upload, fileName: basename(path) });
  const summary = await followJob(client, job.id, ({ state }) => console.log(state));
  return summary.companies;
}
