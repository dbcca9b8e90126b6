import { isUtf8 } from "node:buffer";
import { MAX_NESTING, tooLarge } from "./limits.ts";

type Flat = Map<string, string>;

/** A value of a typed format as the text that a CSV of it would hold. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (value instanceof Date)
    return Number.isNaN(value.getTime())
      ? ""
      : value.toISOString().replace(/(T00:00:00)?\.000Z$/, (_, midnight) => (midnight ? "" : "Z"));
  if (value instanceof Uint8Array) return Buffer.from(value).toString(isUtf8(value) ? "utf8" : "base64");
  return String(value);
}

const isScalar = (value: unknown): boolean =>
  typeof value !== "object" || value === null || value instanceof Date || value instanceof Uint8Array;

/**
 * A nested record as columns. `{address: {city}}` gives `address.city`, and a list of values is joined by " | ".
 * Of a list of objects the first is spread out, and the others are kept as JSON under `.more`.
 */
export function flatten(record: object, where: string): Flat {
  const flat: Flat = new Map();
  const put = (path: string, text: string): void => {
    flat.set(flat.get(path) ? `${path}_2` : path, text);
  };
  const visit = (value: unknown, path: string): void => {
    const point = pointOf(value);
    if (point) {
      put(`${path}.longitude`, cellText(point[0]));
      put(`${path}.latitude`, cellText(point[1]));
    } else if (isScalar(value)) put(path, cellText(value));
    else if (!Array.isArray(value)) {
      for (const [key, inner] of Object.entries(value as object)) visit(inner, path ? `${path}.${key}` : key);
    } else if (value.every(isScalar)) put(path, value.map(cellText).filter(Boolean).join(" | "));
    else {
      visit(value[0], path);
      if (value.length > 1)
        put(
          `${path}.more`,
          JSON.stringify(value.slice(1), (_, inner) => (typeof inner === "bigint" ? String(inner) : inner)),
        );
    }
  };
  requireDepth(record, 0, where);
  visit(record, "");
  return flat;
}

function requireDepth(value: unknown, depth: number, where: string): void {
  if (depth > MAX_NESTING) throw tooLarge(where, "its values are nested too deep", MAX_NESTING, "Flatten them first.");
  if (!isScalar(value)) for (const inner of Object.values(value as object)) requireDepth(inner, depth + 1, where);
}

/** The longitude and latitude of a point in GeoJSON or in well-known binary. */
function pointOf(value: unknown): readonly unknown[] | undefined {
  if (value instanceof Uint8Array) {
    if (value.length !== 21 || value[0] > 1) return undefined;
    const view = new DataView(value.buffer, value.byteOffset, value.length);
    const isLittleEndian = value[0] === 1;
    return view.getUint32(1, isLittleEndian) === 1
      ? [view.getFloat64(5, isLittleEndian), view.getFloat64(13, isLittleEndian)]
      : undefined;
  }
  const { type, coordinates } = (value ?? {}) as { type?: unknown; coordinates?: unknown };
  return type === "Point" && Array.isArray(coordinates) ? coordinates : undefined;
}
