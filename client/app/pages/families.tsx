import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { trpc } from "../api.ts";
import { number } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { Card, Page } from "../ui/page.tsx";
import { PagedTable } from "../ui/paged-table.tsx";
import { usePaging } from "../ui/pager.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Empty } from "../ui/states.tsx";

export function FamiliesPage(): ReactNode {
  const [parameters, bind] = useParameters();
  const text = parameters.get("q") ?? "";
  const paging = usePaging(25);
  const families = useQuery(
    trpc.families.search.queryOptions(
      { query: useDebounced(text), cursor: paging.cursor, limit: paging.limit },
      { placeholderData: keepPreviousData },
    ),
  );
  return (
    <Page title="Families" subtitle="Companies under one ownership or management, the largest first.">
      <search className="row wrap filters" aria-label="Families">
        <input
          type="search"
          className="grow"
          maxLength={200}
          placeholder="Search by the name of a family, or of one of its companies"
          {...bind("q", "Find a family")}
        />
      </search>
      <Card>
        <PagedTable
          query={families}
          paging={paging}
          keyOf={({ id }) => id}
          columns={[
            {
              name: "Family",
              cell: (family) => (
                <Link className="strong" href={`/families/${family.id}`}>
                  {nameOf(family)}
                </Link>
              ),
            },
            { name: "Companies", kind: "number", cell: ({ companyCount }) => number(companyCount) },
            { name: "Locations", kind: "number", cell: ({ locationCount }) => number(locationCount) },
            { name: "Records", kind: "number", cell: ({ recordCount }) => number(recordCount) },
            { name: "Id", kind: "narrow", cell: ({ id }) => <code>{id}</code> },
          ]}
          empty={
            <Empty title={text ? "No family matches" : "No families yet"}>
              They come from related names, from parents that a source states, and from a company’s “Join a family…”.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
