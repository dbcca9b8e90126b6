import { type ReactNode, useRef } from "react";
import { useLocation, useSearchParams } from "wouter";
import { useKeys } from "./keys.ts";

/** It is on every page, and typing in it leads to the list of companies. */
export function SearchBox(): ReactNode {
  const [location, navigate] = useLocation();
  const [parameters] = useSearchParams();
  const box = useRef<HTMLInputElement>(null);
  useKeys({ "/": () => box.current?.select() });
  const isThere = location === "/companies";
  const search = (text: string): void => {
    const changed = new URLSearchParams(isThere ? parameters : "");
    changed.delete("page");
    if (text) changed.set("q", text);
    else changed.delete("q");
    navigate(`/companies${changed.size ? `?${changed}` : ""}`, { replace: isThere });
  };
  return (
    <search className="search-box" aria-label="Everything">
      <input
        ref={box}
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        maxLength={200}
        placeholder="Search by name, phone, address, email, number or id  ( / )"
        value={(isThere && parameters.get("q")) || ""}
        onChange={(event) => search(event.target.value)}
        onKeyDown={({ key }) => key === "Enter" && document.querySelector<HTMLElement>("main tbody a")?.focus()}
      />
    </search>
  );
}
