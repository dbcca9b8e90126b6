import type { ReactNode } from "react";
import type { CompanySummary } from "../api.ts";
import { client, exportPath } from "../api.ts";
import { COMPANY_COLUMNS } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { DownloadButton } from "../ui/download-button.tsx";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Select, SourceSelect } from "../ui/select.tsx";
import { Empty } from "../ui/states.tsx";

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
  const search = searchOf(useDebounced(parameters.toString()));
  return (
    <Page
      title="Companies"
      subtitle={search.query && `Found by “${search.query}”`}
      actions={
        <DownloadButton path={exportPath("companies.csv", search)} fileName="companies.csv">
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
      <List<CompanySummary>
        of={["companies", search]}
        read={(page) => client.companies.search.query({ ...page, ...search })}
        columns={COMPANY_COLUMNS}
        empty={
          parameters.size ? (
            <Empty title="No company matches">Try fewer words, or take off a filter.</Empty>
          ) : (
            <Empty title="No companies yet">Load a file under Sources.</Empty>
          )
        }
      />
    </Page>
  );
}
