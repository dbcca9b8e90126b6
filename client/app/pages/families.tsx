import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { trpc } from "../api.ts";
import { number } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { Card, Page } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";

export function FamiliesPage(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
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
      <search className="row wrap filters">
        <input
          type="search"
          className="grow"
          maxLength={200}
          aria-label="Search"
          placeholder="Search by the name of a family, or of one of its companies"
          value={text}
          onChange={({ target: { value } }) => setParameters(value ? { q: value } : {}, { replace: true })}
        />
      </search>
      <Card>
        <Loaded query={families}>
          {(page) =>
            page.items.length ? (
              <>
                <Table
                  items={page.items}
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
                />
                <Pager paging={paging} page={page} />
              </>
            ) : (
              <Empty title={text ? "No family matches" : "No families yet"}>
                They come from related names, from parents that a source states, and from a company’s “Join a family…”.
              </Empty>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
