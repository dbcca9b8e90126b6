import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, Redirect, useLocation } from "wouter";
import { type Family, trpc } from "../api.ts";
import { CorrectionForm } from "../company/correction-form.tsx";
import { RelateDialog } from "../family/relate-dialog.tsx";
import { count, number, placeOf, sentence } from "../format.ts";
import { useMay } from "../session.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Pager, type Paging, usePaging } from "../ui/pager.tsx";
import { Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";

type Relative = Family["companies"]["items"][number];
type Action = { readonly kind: "add" } | { readonly kind: "parent" | "out"; readonly company: Relative };

const DEEPEST_INDENT = 8;

export function FamilyPage({ id }: { id: string }): ReactNode {
  const paging = usePaging(100);
  const family = useQuery(
    trpc.families.get.queryOptions(
      { id, cursor: paging.cursor, limit: paging.limit },
      { placeholderData: keepPreviousData },
    ),
  );
  return (
    <Loaded query={family}>
      {(data) =>
        data.id === id ? <FamilyView family={data} paging={paging} /> : <Redirect replace to={`/families/${data.id}`} />
      }
    </Loaded>
  );
}

function FamilyView({ family, paging }: { family: Family; paging: Paging }): ReactNode {
  const { id, companyCount, recordCount, companies } = family;
  const [action, setAction] = useState<Action>();
  const [, navigate] = useLocation();
  const mayCorrect = useMay("reviewer");
  const close = (): void => setAction(undefined);
  const buttons = (company: Relative): ReactNode => (
    <span className="row">
      <button
        type="button"
        className="small"
        aria-label={`Set parent… of ${company.id}`}
        onClick={() => setAction({ kind: "parent", company })}
      >
        Set parent…
      </button>
      <button
        type="button"
        className="small"
        aria-label={`Take out ${company.id}`}
        onClick={() => setAction({ kind: "out", company })}
      >
        Take out
      </button>
    </span>
  );
  return (
    <Page
      title={nameOf(family)}
      above={
        <>
          <Link href="/families">Families</Link> / {id}
        </>
      }
      subtitle={`${count(companyCount, "company")} · ${count(recordCount, "record")}`}
      actions={
        mayCorrect && (
          <button type="button" onClick={() => setAction({ kind: "add" })}>
            Add a company…
          </button>
        )
      }
    >
      <Card title="Companies" hint="A company stands below its parent, where a source or a person has named one.">
        <Table
          items={companies.items}
          keyOf={(company) => company.id}
          columns={[
            { name: "Company", cell: (company) => <Branch company={company} /> },
            { name: "Place", kind: "narrow", cell: ({ fields }) => placeOf(fields) },
            { name: "Why", kind: "wrap", cell: ({ reason }) => <span className="muted">{sentence(reason)}</span> },
            { name: "Records", kind: "number", cell: (company) => number(company.recordCount) },
            { name: "Id", kind: "narrow", cell: (company) => <code>{company.id}</code> },
            ...(mayCorrect ? [{ name: "Correct", kind: "narrow" as const, cell: buttons }] : []),
          ]}
        />
        <Pager paging={paging} page={companies} total={companyCount} />
      </Card>
      {action?.kind === "add" && <RelateDialog subject={family} how="join" onClose={close} />}
      {action?.kind === "parent" && <RelateDialog subject={action.company} how="parent" onClose={close} />}
      {action?.kind === "out" && (
        <Dialog title={`Take ${nameOf(action.company)} out of ${nameOf(family)}`} onClose={close}>
          <CorrectionForm
            request={{ kind: "split", level: "family", records: [action.company.id] }}
            verb="Take out"
            onCancel={close}
            // One company is no family, so its page would be gone.
            onDone={() => (companyCount > 2 ? close() : navigate(`/companies/${action.company.id}`))}
          />
        </Dialog>
      )}
    </Page>
  );
}

function Branch({ company }: { company: Relative }): ReactNode {
  const { id, depth, parentId } = company;
  return (
    <span className="branch" style={{ marginLeft: `${Math.max(Math.min(depth, DEEPEST_INDENT) - 1, 0) * 22}px` }}>
      {parentId && (
        <span className="muted" role="img" aria-label={`Below ${parentId}`}>
          └
        </span>
      )}
      <Link className="strong" href={`/companies/${id}`}>
        {nameOf(company)}
      </Link>
    </span>
  );
}
