import type { ReactNode } from "react";
import { Link } from "wouter";
import { client } from "../api.ts";
import { number } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { useDebounced } from "../ui/debounce.ts";
import { List } from "../ui/list.tsx";
import { Page } from "../ui/page.tsx";
import { useParameters } from "../ui/parameters.ts";
import { Empty } from "../ui/states.tsx";

export function FamiliesPage(): ReactNode {
  const [parameters, bind] = useParameters();
  const query = useDebounced(parameters.get("q") ?? "");
  return (
    <Page title="Families" subtitle="Companies under one ownership or management, the largest first.">
      <search className="row wrap filters" aria-label="Families">
        <input
          type="search"
          className="grow"
          maxLength={200}
          placeholder="Search by the name or id of a family, or of one of its companies"
          {...bind("q", "Find a family")}
        />
      </search>
      <List
        of={["families", query]}
        read={(page) => client.families.search.query({ ...page, query })}
        columns={[
          {
            name: "Family",
            kind: "name",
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
          <Empty title={query ? "No family matches" : "No families yet"}>
            They come from related names, from parents that a source states, and from a company’s “Join a family…”.
          </Empty>
        }
      />
    </Page>
  );
}
