// A database remembers what its result was made with, and is resolved again when that has changed.

import type { Connection } from "../../store/connection.ts";
import { hasRecords } from "../../store/records.ts";
import { readSetting } from "../../store/settings.ts";
import { resolverStamp } from "../steps/stamp.ts";
import { storedConfig } from "./stored-config.ts";

const OUTDATED =
  'the stored result was made by the rules of another release, and answers may be wrong or incomplete until "firmgraph rebuild" is run.';

/** Whether the stored result was made by other rules than today's. */
export function isOutdated(connection: Connection): boolean {
  return readSetting(connection, "resolver") !== resolverStamp(storedConfig(connection)) && hasRecords(connection);
}

/** For an answer that puts today's rules to the stored index. */
export function outdatedWarnings(connection: Connection): string[] {
  return isOutdated(connection) ? [OUTDATED] : [];
}
