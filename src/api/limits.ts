export const MAX_BODY_BYTES = 4 * 2 ** 20;
export const DEFAULT_MAX_UPLOAD_BYTES = 2 ** 30;
/** Calls in one batched request. */
export const MAX_BATCH_CALLS = 20;
export const MAX_MATCHED_RECORDS = 100;
/** Records in one upsert, deletion or split. */
export const MAX_WRITTEN_RECORDS = 1000;
export const MAX_MERGED_GROUPS = 50;
export const MAX_GRAPH_RECORDS = 1000;
/** Writes, or reports, that may wait for their turn. */
export const MAX_WAITING_OPERATIONS = 200;
export const MAX_KEPT_UPLOADS = 20;
export const UPLOAD_LIFETIME_MILLISECONDS = 3_600_000;
export const MAX_KEPT_JOBS = 100;
/** A download holds a read of the database open, and while it does the log of later writes cannot be cleared. */
export const DOWNLOAD_STALL_MILLISECONDS = 30_000;
export const DOWNLOAD_MILLISECONDS = 3_600_000;
export const SQL_MILLISECONDS = 30_000;
export const MAX_SQL_BYTES = 16 * 2 ** 20;
export const MAX_SQL_QUERIES = 4;
/** How long questions stay with a steward who has gone quiet. */
export const LEASE_MILLISECONDS = 600_000;
export const MAX_LEASED_QUESTIONS = 50;
export const MAX_REPORT_ROWS = 10_000;
export const MAX_STEWARDS = 1000;
export const MAX_RECONCILED_QUERIES = 100;
export const MAX_EXTENDED_IDS = 1000;
/** Each has a thread. */
export const MAX_DOWNLOADS = 16;
