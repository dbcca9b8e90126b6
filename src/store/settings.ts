import type { Connection } from "./connection.ts";

export type SettingName = "config" | "resolver" | "unswept" | "audit";

export function readSetting(connection: Connection, name: SettingName): string | undefined {
  return connection.value("SELECT value FROM settings WHERE name = ?", name);
}

export function writeSetting(connection: Connection, name: SettingName, value: string): void {
  connection.run("INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)", name, value);
}
