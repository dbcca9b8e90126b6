import type { Attachment } from "../../model/attachment.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatId } from "../../model/group.ts";
import { listAttachments } from "../../store/attachments.ts";
import type { Connection } from "../../store/connection.ts";
import { readGroup } from "../../store/groups.ts";
import type { Cell } from "../../write/sheet.ts";
import { noSuchTable } from "../attach/attach.ts";

/** The attached table that a report is about. */
export function chooseTable(connection: Connection, kind: Attachment["kind"], name: string | undefined): Attachment {
  const tables = listAttachments(connection).filter((table) => table.kind === kind);
  const chosen = name ? tables.filter((table) => table.name.toLowerCase() === name.toLowerCase()) : tables;
  if (chosen.length === 1) return chosen[0];
  if (name) throw noSuchTable(name, tables);
  if (!tables.length)
    throw new FirmgraphError("NOT_FOUND", `There is no table of ${kind}. Add one with "firmgraph attach".`);
  throw new FirmgraphError("USAGE", `Choose a table with --table: ${tables.map((table) => table.name).join(", ")}.`);
}

/** A company's id and name. */
export function companyCells(connection: Connection, id: number): Cell[] {
  return [formatId("company", id), readGroup(connection, "company", id)?.values.name ?? null];
}
