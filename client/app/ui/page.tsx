import type { ReactNode } from "react";

interface PageProps {
  readonly title: string;
  readonly above?: ReactNode;
  readonly subtitle?: ReactNode;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Page({ title, above, subtitle, actions, children }: PageProps): ReactNode {
  return (
    <div className="page">
      <title>{`${title} · firmgraph`}</title>
      <header className="page-head">
        <div>
          {above && <p className="muted crumbs">{above}</p>}
          <h1>{title}</h1>
          {subtitle && <p className="muted">{subtitle}</p>}
        </div>
        <div className="row wrap">{actions}</div>
      </header>
      {children}
    </div>
  );
}

export function Card({
  title,
  hint,
  actions,
  children,
}: {
  title?: string;
  hint?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="card" aria-label={title}>
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {hint && <p className="muted">{hint}</p>}
          </div>
          <div className="row wrap">{actions}</div>
        </header>
      )}
      {children}
    </section>
  );
}
