import { FirmgraphError } from "../../model/errors.ts";

const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 1000;

export interface PageRequest {
  /** The `nextCursor` of the page before. */
  readonly cursor?: string | null;
  readonly limit?: number;
}

export interface Page<T> {
  readonly items: readonly T[];
  /** Null on the last page. */
  readonly nextCursor: string | null;
}

export function parsePageRequest({ cursor, limit = DEFAULT_PAGE_SIZE }: PageRequest): {
  position: number;
  limit: number;
} {
  if (cursor && !/^\d{1,15}$/.test(cursor)) {
    throw new FirmgraphError(
      "USAGE",
      "The cursor is not one that firmgraph gave. Pass the nextCursor of the page before.",
    );
  }
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_PAGE_SIZE) {
    throw new FirmgraphError(
      "USAGE",
      `A page holds from 1 to ${MAX_PAGE_SIZE} items. Ask for fewer, and follow the cursor.`,
    );
  }
  return { position: Number(cursor ?? 0), limit };
}

/** A page of rows in the order of their ids. `read` gets the last id of the page before, or 0. */
export function pageById<R, T>(
  request: PageRequest,
  read: (after: number, limit: number) => R[],
  idOf: (row: R) => number,
  view: (row: R) => T,
): Page<T> {
  const { position, limit } = parsePageRequest(request);
  const rows = read(position, limit + 1);
  return {
    items: rows.slice(0, limit).map(view),
    nextCursor: rows.length > limit ? String(idOf(rows[limit - 1])) : null,
  };
}

/** A page of rows in a ranked order. */
export function pageByOffset<R, T>(
  request: PageRequest,
  read: (offset: number, limit: number) => R[],
  view: (row: R) => T,
): Page<T> {
  const { position, limit } = parsePageRequest(request);
  const rows = read(position, limit + 1);
  return { items: rows.slice(0, limit).map(view), nextCursor: rows.length > limit ? String(position + limit) : null };
}
