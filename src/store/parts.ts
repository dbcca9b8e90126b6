import type { Connection } from "./connection.ts";

export interface StoredPart {
  readonly id: number;
  readonly signature: string;
  readonly company: number;
  readonly records: number;
  readonly locations: number;
}

const SELECT_PARTS = "SELECT id, signature, company_id AS company, records, locations FROM parts";

export function readPart(connection: Connection, id: number): StoredPart | undefined {
  return connection.get(`${SELECT_PARTS} WHERE id = ?`, id);
}

export function partsOnHub(connection: Connection, hub: string): StoredPart[] {
  return connection.all(`${SELECT_PARTS} WHERE id IN (SELECT part_id FROM part_hubs WHERE hub = ?)`, hub);
}

export function insertPart(connection: Connection, part: Omit<StoredPart, "id">, hubs: readonly string[]): number {
  const { lastInsertRowid: id } = connection.run(
    "INSERT INTO parts (signature, company_id, records, locations) VALUES (:signature, :company, :records, :locations)",
    part,
  );
  for (const hub of hubs) connection.run("INSERT INTO part_hubs (hub, part_id) VALUES (?, ?)", hub, id);
  return Number(id);
}

export function updatePart(connection: Connection, part: Omit<StoredPart, "signature">): void {
  connection.run(
    "UPDATE parts SET company_id = :company, records = :records, locations = :locations WHERE id = :id",
    part,
  );
}

export function deletePart(connection: Connection, id: number, hubs: readonly string[]): void {
  connection.run("DELETE FROM parts WHERE id = ?", id);
  for (const hub of hubs) connection.run("DELETE FROM part_hubs WHERE hub = ? AND part_id = ?", hub, id);
}

/** Empties the tables that a resolution from scratch fills. Memberships stay, because ids are inherited from them. */
export function clearGraph(connection: Connection): void {
  const ofRecords = ["key_pages", "recent_keys", "outline_blocks", "edges", "parts", "part_hubs"];
  for (const table of [...ofRecords, "kins", "family_blocks", "family_links"]) connection.run(`DELETE FROM ${table}`);
}
