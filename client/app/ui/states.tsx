import type { ReactNode } from "react";
import { errorCode, errorMessage } from "../api.ts";

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {children && <div className="muted">{children}</div>}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="skeleton" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

export function Alert({ error, children }: { error: unknown; children?: ReactNode }): ReactNode {
  return (
    <div className="notice danger" role="alert">
      <span>{errorMessage(error)}</span>
      {children}
    </div>
  );
}

export interface Query<T> {
  readonly data: T | undefined;
  readonly error: unknown;
  refetch(): unknown;
}

/** Shows a query's data, or that it is on its way, or why it is not. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }): ReactNode {
  if (errorCode(query.error) === "NOT_FOUND") return <Empty title="Not found">{errorMessage(query.error)}</Empty>;
  if (query.error) {
    return (
      <div className="padded">
        <Alert error={query.error}>
          <button type="button" className="small" onClick={() => query.refetch()}>
            Try again
          </button>
        </Alert>
      </div>
    );
  }
  return query.data === undefined ? <Loading /> : children(query.data);
}
