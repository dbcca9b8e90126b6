/** The kinds of run that `rollback` takes back. */
export const REVERSIBLE_RUNS: readonly string[] = ["ingest", "upsert", "delete", "remove", "train", "rollback"];
