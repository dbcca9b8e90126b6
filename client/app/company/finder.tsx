import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type CompanySummary, trpc } from "../api.ts";
import { count, placeOf } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { Empty, Loaded } from "../ui/states.tsx";

/** Searches for a company other than `company`, starting from the first word of its name. */
export function Finder({
  company,
  onPick,
  onCancel,
}: {
  company: { id: string; name: string };
  onPick: (other: CompanySummary) => void;
  onCancel: () => void;
}): ReactNode {
  const [text, setText] = useState(company.name.split(" ")[0].slice(0, 200));
  const found = useQuery(
    trpc.companies.search.queryOptions({ query: useDebounced(text), limit: 8 }, { placeholderData: keepPreviousData }),
  );
  return (
    <div className="stack">
      <input
        type="search"
        aria-label="Find a company"
        maxLength={200}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onFocus={(event) => event.target.select()}
      />
      <Loaded query={found}>
        {({ items }) => {
          const others = items.filter(({ id }) => id !== company.id);
          if (!others.length)
            return <Empty title="No other company matches">Try another word of its name, or its domain.</Empty>;
          return (
            <div className="options">
              {others.map((other) => (
                <button key={other.id} type="button" onClick={() => onPick(other)}>
                  <span>
                    <b>{nameOf(other)}</b>{" "}
                    <span className="muted">
                      {[placeOf(other.fields), other.fields.website].filter(Boolean).join(" · ")}
                    </span>
                  </span>
                  <span className="muted">{count(other.recordCount, "record")}</span>
                </button>
              ))}
            </div>
          );
        }}
      </Loaded>
      <footer className="row end">
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
      </footer>
    </div>
  );
}
