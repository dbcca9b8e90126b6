import type { ReactNode } from "react";
import { useSearchParams } from "wouter";
import { number } from "../format.ts";

export interface Paging {
  readonly cursor: string | null;
  readonly limit: number;
  /** The cursors of the pages up to this one. They are in the URL, so that every page has its own. */
  readonly trail: readonly string[];
  go(trail: readonly string[]): void;
}

export function usePaging(limit: number): Paging {
  const [parameters, setParameters] = useSearchParams();
  const trail = parameters.get("page")?.split("-").filter(Boolean) ?? [];
  const go = (next: readonly string[]): void => {
    const changed = new URLSearchParams(parameters);
    if (next.length) changed.set("page", next.join("-"));
    else changed.delete("page");
    setParameters(changed);
  };
  return { cursor: trail.at(-1) ?? null, limit, trail, go };
}

export function Pager({
  paging,
  page,
  total,
}: {
  paging: Paging;
  page: { items: readonly unknown[]; nextCursor: string | null };
  total?: number;
}): ReactNode {
  const { trail, limit, go } = paging;
  const { items, nextCursor } = page;
  if (!trail.length && !nextCursor) return null;
  const before = trail.length * limit;
  return (
    <nav className="pager" aria-label="Pages">
      <span className="muted">
        {items.length > 0 && `${number(before + 1)}–${number(before + items.length)}`}
        {total !== undefined && ` of ${number(total)}`}
      </span>
      <button type="button" className="small" disabled={!trail.length} onClick={() => go(trail.slice(0, -1))}>
        Previous
      </button>
      <button
        type="button"
        className="small"
        disabled={!nextCursor || nextCursor === paging.cursor}
        onClick={() => go([...trail, nextCursor as string])}
      >
        Next
      </button>
    </nav>
  );
}
