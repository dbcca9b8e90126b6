import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, Redirect } from "wouter";
import { type Company, trpc } from "../api.ts";
import { FieldList } from "../company/fields.tsx";
import { CompanyGraph } from "../company/graph.tsx";
import { History } from "../company/history.tsx";
import { LocationList } from "../company/locations.tsx";
import { MergeDialog } from "../company/merge-dialog.tsx";
import { RecordList } from "../company/records.tsx";
import { RelateDialog } from "../family/relate-dialog.tsx";
import { count, number, placeOf, sentence } from "../format.ts";
import { useMay } from "../session.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Page } from "../ui/page.tsx";
import { Loaded } from "../ui/states.tsx";

export function CompanyPage({ id, tab = "fields" }: { id: string; tab?: string }): ReactNode {
  const company = useQuery(trpc.companies.get.queryOptions({ id, limit: 1 }));
  return (
    <Loaded query={company}>
      {(data) =>
        data.id === id ? (
          <CompanyView company={data} tab={tab} />
        ) : (
          <Redirect replace to={`/companies/${data.id}/${tab}`} />
        )
      }
    </Loaded>
  );
}

function CompanyView({ company, tab }: { company: Company; tab: string }): ReactNode {
  const { id, fields, family } = company;
  const [action, setAction] = useState<"merge" | "join">();
  const close = (): void => setAction(undefined);
  const about = [placeOf(fields), fields.website].filter(Boolean).join(" · ");
  const tabs = [
    { name: "fields", view: <FieldList group={company} /> },
    { name: "locations", size: company.locationCount, view: <LocationList company={company} /> },
    { name: "records", size: company.recordCount, view: <RecordList level="company" group={company} /> },
    { name: "graph", view: <CompanyGraph id={id} /> },
    { name: "history", view: <History id={id} /> },
  ];
  const current = tabs.find(({ name }) => name === tab) ?? tabs[0];
  const mayCorrect = useMay("reviewer");
  return (
    <Page
      title={nameOf(company)}
      above={
        <>
          <Link href="/companies">Companies</Link> / {id}
        </>
      }
      subtitle={
        <>
          {about}
          {family && (
            <>
              {about && " · "}In the family <Link href={`/families/${family.id}`}>{nameOf(family)}</Link>, of{" "}
              {count(family.companyCount, "company")}
              {family.parentId && <Parent id={family.parentId} />}
            </>
          )}
        </>
      }
      actions={
        <>
          <Link className="button" href={`/why?a=${id}`}>
            Compare with…
          </Link>
          {mayCorrect && (
            <>
              <button type="button" onClick={() => setAction("join")}>
                Join a family…
              </button>
              <button type="button" onClick={() => setAction("merge")}>
                Merge with…
              </button>
            </>
          )}
        </>
      }
    >
      <nav className="tabs" aria-label="Company">
        {tabs.map(({ name, size }) => (
          <Link key={name} href={`/companies/${id}/${name}`} aria-current={name === current.name ? "page" : undefined}>
            {sentence(name)} {size && <span className="badge">{number(size)}</span>}
          </Link>
        ))}
      </nav>
      {current.view}
      {action === "merge" && <MergeDialog company={company} onClose={close} />}
      {action === "join" && <RelateDialog subject={company} how="join" onClose={close} />}
    </Page>
  );
}

function Parent({ id }: { id: string }): ReactNode {
  const { data } = useQuery(trpc.companies.get.queryOptions({ id, limit: 1 }));
  return (
    <>
      {" · "}Its parent is <Link href={`/companies/${id}`}>{data ? nameOf(data) : id}</Link>
    </>
  );
}
