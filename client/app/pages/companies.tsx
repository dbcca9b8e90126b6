import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { exportPath, trpc } from "../api.ts";
import { CompanyTable } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { DownloadButton } from "../ui/download-button.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Select, SourceSelect } from "../ui/select.tsx";
import { Empty, Loaded } from "../ui/states.tsx";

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
  const [parameters, bind] = useParameters();
  const paging = usePaging(25);
  const search = searchOf(useDebounced(parameters.toString()));
  const companies = useQuery(
    trpc.companies.search.queryOptions(
      { ...search, cursor: paging.cursor, limit: paging.limit },
      { placeholderData: keepPreviousData },
    ),
  );
  return (
    <Page
      title="Companies"
      subtitle={search.query && `Found by “${search.query}”`}
      actions={
        <DownloadButton
          path={exportPath("companies.csv", search)}
          fileName="companies.csv"
          disabled={!companies.data?.items.length}
        >
          Export CSV
        </DownloadButton>
      }
    >
      <search className="row wrap filters" aria-label="Filters">
        {["Country", "City", "Category"].map((name) => (
          <input key={name} placeholder={name} maxLength={200} {...bind(name.toLowerCase(), name)} />
        ))}
        <SourceSelect {...bind("source", "Source")} />
        <Select options={SIZES} {...bind("size", "Size")} />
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
