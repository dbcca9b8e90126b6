import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { mayActAs } from "../../../src/model/access.ts";
import type { Outputs } from "../../index.ts";
import { signOut, trpc } from "../api.ts";
import { number } from "../format.ts";

const PAGES = [
  { path: "/", name: "Overview", under: /^\/$/, icon: "M3 3h6v8H3zM13 3h6v4h-6zM13 11h6v8h-6zM3 15h6v4H3z" },
  {
    path: "/companies",
    name: "Companies",
    under: /^\/(companies|locations)/,
    icon: "M4 19V4h9v15M13 9h5v10M2 19h18M7 8h3M7 12h3",
  },
  {
    path: "/families",
    name: "Families",
    under: /^\/families/,
    icon: "M8 3h6v5H8zM2 14h6v5H2zM14 14h6v5h-6zM11 8v3M5 14v-3h12v3",
  },
  {
    path: "/review",
    name: "Review",
    under: /^\/review/,
    icon: "M11 3a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM7.5 11l2.5 2.5 4.5-5",
  },
  { path: "/audit", name: "Audit", under: /^\/audit/, icon: "M3 16a8 8 0 1 1 16 0M11 16l4-6" },
  { path: "/why", name: "Why", under: /^\/why/, icon: "M7 7a4 4 0 1 1 6 3.5c-1.3.8-2 1.5-2 3.5M11 18v.1" },
  { path: "/values", name: "Values", under: /^\/values/, icon: "M11 3a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM5.5 5.5l11 11" },
  {
    path: "/files",
    name: "Files",
    under: /^\/files/,
    icon: "M5 3h8l4 4v12H5zM8 11h6M8 15h6",
    role: "reviewer" as const,
  },
  { path: "/sources", name: "Sources", under: /^\/sources/, icon: "M11 3l8 4-8 4-8-4zM3 11l8 4 8-4M3 15l8 4 8-4" },
  { path: "/runs", name: "Runs", under: /^\/runs/, icon: "M4 11a7 7 0 1 0 2-5L4 8M4 3v5h5M11 7.5V11l2.5 2" },
  { path: "/decisions", name: "Decisions", under: /^\/decisions/, icon: "M8 5h11M8 11h11M8 17h11M3 5h1M3 11h1M3 17h1" },
  { path: "/train", name: "Train", under: /^\/train/, icon: "M3 7h16M3 15h16M8 4v6M14 12v6", role: "admin" as const },
];

const THEME_KEY = "firmgraph.theme";
const storedTheme = localStorage.getItem(THEME_KEY);
if (storedTheme) document.documentElement.dataset.theme = storedTheme;

function ThemeButton(): ReactNode {
  const [isDark, setDark] = useState(
    () =>
      (localStorage.getItem(THEME_KEY) ?? (matchMedia("(prefers-color-scheme: dark)").matches && "dark")) === "dark",
  );
  const toggle = (): void => {
    const theme = isDark ? "light" : "dark";
    document.documentElement.dataset.theme = theme;
    localStorage.setItem(THEME_KEY, theme);
    setDark(!isDark);
  };
  return (
    <button type="button" className="quiet small" onClick={toggle}>
      {isDark ? "Light theme" : "Dark theme"}
    </button>
  );
}

export function Sidebar({ caller }: { caller: Outputs["whoami"] }): ReactNode {
  const [location] = useLocation();
  const waiting = useQuery(trpc.review.list.queryOptions({ limit: 1 })).data?.total;
  return (
    <aside className="sidebar">
      <Link href="/" className="brand">
        <img src="/icon.svg" alt="" width="22" height="22" />
        firmgraph
      </Link>
      <nav aria-label="Main">
        {PAGES.filter(({ role }) => mayActAs(caller.role, role ?? "reader")).map(({ path, name, under, icon }) => (
          <Link key={path} href={path} aria-current={under.test(location) ? "page" : undefined}>
            <svg viewBox="0 0 22 22" aria-hidden="true">
              <path d={icon} />
            </svg>
            {name}
            {path === "/review" && waiting ? <span className="badge">{number(waiting)}</span> : null}
          </Link>
        ))}
      </nav>
      <footer>
        {caller.requiresToken && (
          <p className="muted">
            {caller.name} · {caller.role}
          </p>
        )}
        <ThemeButton />
        {caller.requiresToken && (
          <button type="button" className="quiet small" onClick={signOut}>
            Sign out
          </button>
        )}
      </footer>
    </aside>
  );
}
