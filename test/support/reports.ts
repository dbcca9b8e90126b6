import { onTestFinished } from "vitest";
import { report } from "../../src/service/report/report.ts";
import { Connection } from "../../src/store/connection.ts";

export function connect(path) {
  const connection = new Connection(path);
  onTestFinished(() => connection.close());
  return connection;
}

/** Returns the function that gives a report's rows by section. */
export function reportsOf(path) {
  const connection = connect(path);
  return (name, options = {}) =>
    Object.fromEntries(
      report(connection, { name, ...options }).sections.map((section) => [section.name, section.rows]),
    );
}
