import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, Redirect } from "wouter";
import { trpc } from "../api.ts";
import { FieldList } from "../company/fields.tsx";
import { RecordList } from "../company/records.tsx";
import { placeOf } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Page } from "../ui/page.tsx";
import { Loaded } from "../ui/states.tsx";

export function LocationPage({ id }: { id: string }): ReactNode {
  const query = useQuery(trpc.locations.get.queryOptions({ id, limit: 1 }));
  return (
    <Loaded query={query}>
      {(location) =>
        location.id === id ? (
          <Page
            title={nameOf(location)}
            above={
              <>
                <Link href="/companies">Companies</Link> /{" "}
                <Link href={`/companies/${location.companyId}/locations`}>{location.companyId}</Link> / {id}
              </>
            }
            subtitle={location.fields.address ?? placeOf(location.fields)}
          >
            <FieldList group={location} />
            <RecordList level="location" group={location} />
          </Page>
        ) : (
          <Redirect replace to={`/locations/${location.id}`} />
        )
      }
    </Loaded>
  );
}
