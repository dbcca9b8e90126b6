import { createHash } from "node:crypto";
import { html, raw } from "hono/html";
import type { Field } from "../../model/fields.ts";
import { type Group, isLocation } from "../../service/reconcile/entities.ts";

export const PREVIEW_SIZE = { width: 420, height: 170 };

const STYLE =
  "body{margin:8px;font:13px/1.4 system-ui,sans-serif;overflow-wrap:anywhere}h1{margin:0;font-size:15px}p{margin:2px 0}";
const LINES: readonly (readonly Field[])[] = [
  ["legal_name", "registration_number"],
  ["address", "city", "postcode", "country"],
  ["website", "phone"],
  ["category"],
];

/** No script may run in it, and only the allowed origins may frame it. */
export function previewPolicy(origins: readonly string[]): string {
  const style = createHash("sha256").update(STYLE).digest("base64");
  return `default-src 'none'; style-src 'sha256-${style}'; base-uri 'none'; frame-ancestors 'self' ${origins.join(" ")}`;
}

/** `html` escapes every value that is put into it. */
export function previewPage(group: Group): ReturnType<typeof html> {
  const { id, name, fields, recordCount } = group;
  const lines = LINES.map((line) => line.flatMap((field) => fields[field] ?? []).join(", ")).filter(Boolean);
  const kind = isLocation(group) ? `Location ${id} of ${group.companyId}` : `Company ${id}`;
  const summary = `${kind}, from ${recordCount} record${recordCount === 1 ? "" : "s"}`;
  return html`<!doctype html><html lang="en"><meta charset="utf-8"><title>${id}</title><style>${raw(STYLE)}</style>
<h1>${name}</h1>${[...lines, summary].map((line) => html`<p>${line}</p>`)}</html>`;
}
