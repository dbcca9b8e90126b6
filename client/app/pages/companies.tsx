import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ChangeEvent, type ReactNode, useRef } from "react";
import { useSearchParams } from "wouter";
import { downloadCompanies, trpc } from "../api.ts";
import { CompanyTable } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { useKeys } from "../ui/keys.ts";
import { Card, Page } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { toastError } from "../ui/toast.tsx";

const SIZES = [
  ["", "Any size"],
  ["1", "One location"],
  ["2", "2 or more locations"],
  ["10", "10 or more locations"],
  ["100", "100 or more locations"],
];

function searchOf(text: string) {
  const parameters = new URLSearchParams(text);
  const [query, country, city, category, source, size] = ["q", "country", "city", "category", "source", "size"].map(
    (name) => parameters.get(name) || undefined,
  );
  return {
    query,
    country,
    city,
    category,
    source,
    minLocations: Number(size) || undefined,
    maxLocations: size === "1" ? 1 : undefined,
  };
}

export function CompaniesPage(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const paging = usePaging(25);
  const search = searchOf(useDebounced(parameters.toString()));
  const companies = useQuery(
    trpc.companies.search.queryOptions(
      { ...search, cursor: paging.cursor, limit: paging.limit },
      { placeholderData: keepPreviousData },
    ),
  );
  const sources = useQuery(trpc.sources.list.queryOptions({ limit: 200 })).data?.items ?? [];
  const download = useMutation({ mutationFn: () => downloadCompanies(search), onError: toastError });
  const box = useRef<HTMLInputElement>(null);
  useKeys({ "/": () => box.current?.select() });

  const bind = (name: string, label: string) => ({
    "aria-label": label,
    value: parameters.get(name) ?? "",
    onChange({ target: { value } }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) {
      const changed = new URLSearchParams(parameters);
      changed.delete("page");
      if (value) changed.set(name, value);
      else changed.delete(name);
      setParameters(changed, { replace: true });
    },
  });

  return (
    <Page
      title="Companies"
      actions={
        <button
          type="button"
          disabled={download.isPending || !companies.data?.items.length}
          onClick={() => download.mutate()}
        >
          {download.isPending ? "Exporting…" : "Export CSV"}
        </button>
      }
    >
      <search className="row wrap filters">
        <input
          ref={box}
          type="search"
          className="grow"
          maxLength={200}
          placeholder="Search by name or domain  ( / )"
          {...bind("q", "Search")}
        />
        {["Country", "City", "Category"].map((name) => (
          <input key={name} placeholder={name} maxLength={200} {...bind(name.toLowerCase(), name)} />
        ))}
        <select {...bind("source", "Source")}>
          <option value="">Any source</option>
          {sources.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <select {...bind("size", "Size")}>
          {SIZES.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      </search>
      <Card>
        <Loaded query={companies}>
          {(page) => (
            <>
              {page.items.length ? (
                <CompanyTable companies={page.items} />
              ) : parameters.size ? (
                <Empty title="No company matches">Try fewer words, or take off a filter.</Empty>
              ) : (
                <Empty title="No companies yet">Load a file under Sources.</Empty>
              )}
              <Pager paging={paging} page={page} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
