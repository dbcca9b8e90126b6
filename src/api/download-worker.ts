// A thread that writes one export to its standard output, so that the server goes on answering meanwhile.

import { parentPort, workerData } from "node:worker_threads";
import { internTexts } from "../base/intern.ts";
import type { ErrorCode } from "../model/errors.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { ExportName, ExportOptions } from "../service/export/export.ts";
import { exportQueue, exportSearch, exportTable } from "../service/export/export.ts";
import type { SearchRequest } from "../service/query/search.ts";
import type { QueueFilter } from "../service/review/queue.ts";
import type { Format } from "../write/formats.ts";

export interface DownloadTask {
  readonly database: string;
  readonly table: ExportName | "questions";
  readonly input: SearchRequest & QueueFilter & ExportOptions & { readonly format: Format };
}

/** Why the export failed. */
export type DownloadReply = { readonly code: ErrorCode; readonly message: string };

const { database, table, input }: DownloadTask = internTexts(workerData);
try {
  if (table === "companies") await exportSearch(database, input, process.stdout, input.format);
  else if (table === "questions") await exportQueue(database, process.stdout, input);
  else await exportTable(database, table, process.stdout, input);
} catch (error) {
  if (!(error instanceof FirmgraphError)) throw error;
  parentPort?.postMessage({ code: error.code, message: error.message } satisfies DownloadReply);
}
