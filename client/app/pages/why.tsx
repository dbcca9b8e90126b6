import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useSearchParams } from "wouter";
import type { Outputs } from "../../index.ts";
import { type RecordView, trpc } from "../api.ts";
import { CorrectionForm } from "../company/correction-form.tsx";
import { Finder } from "../company/finder.tsx";
import { percent } from "../format.ts";
import { useMay } from "../session.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Evidence } from "../ui/evidence.tsx";
import { Card, Page } from "../ui/page.tsx";
import { type Side, SideBySide } from "../ui/side-by-side.tsx";
import { Loaded } from "../ui/states.tsx";

const ENDS = [
  ["a", "First"],
  ["b", "Second"],
] as const;

export function WhyPage(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const pair = { a: parameters.get("a") ?? "", b: parameters.get("b") ?? "" };
  const [finding, setFinding] = useState<"a" | "b">();
  const isWhole = Boolean(pair.a && pair.b);
  const why = useQuery(trpc.records.why.queryOptions(pair, { enabled: isWhole }));
  const close = (): void => setFinding(undefined);
  const typedIn = (form: HTMLFormElement): Record<string, string> =>
    Object.fromEntries(ENDS.map(([end]) => [end, String(new FormData(form).get(end)).trim()]));
  return (
    <Page title="Why" subtitle="Why two records, locations, companies or families are together, or apart.">
      <form
        className="row wrap bottom"
        onSubmit={(event) => {
          event.preventDefault();
          setParameters(typedIn(event.currentTarget));
        }}
      >
        {ENDS.map(([end, name]) => (
          <div key={end} className="row bottom">
            <label className="field">
              {name}
              <input
                key={pair[end]}
                name={end}
                required
                maxLength={700}
                defaultValue={pair[end]}
                placeholder="C12, L12, F12 or source:key"
              />
            </label>
            <button
              type="button"
              aria-label={`Find the ${name.toLowerCase()}`}
              onClick={({ currentTarget }) => {
                setParameters(typedIn(currentTarget.form as HTMLFormElement), { replace: true });
                setFinding(end);
              }}
            >
              Find…
            </button>
          </div>
        ))}
        <button type="submit" className="primary">
          Explain
        </button>
      </form>
      {isWhole && <Loaded query={why}>{(data) => <Explanation why={data} />}</Loaded>}
      {finding && (
        <Dialog title="Find a company" onClose={close}>
          <Finder
            company={{ id: pair[finding === "a" ? "b" : "a"], name: "" }}
            onCancel={close}
            onPick={({ id }) => {
              setParameters({ ...pair, [finding]: id });
              close();
            }}
          />
        </Dialog>
      )}
    </Page>
  );
}

function sideOf({ ref, companyId, fields }: RecordView): Side {
  const heading = (
    <>
      <Link href={`/companies/${companyId}`}>{companyId}</Link> <code>{ref}</code>
    </>
  );
  return { fields, heading };
}

function Explanation({
  why: { a, b, score, company, location, family },
}: {
  why: Outputs["records"]["why"];
}): ReactNode {
  const [action, setAction] = useState<"merge" | "separate">();
  const close = (): void => setAction(undefined);
  const mayCorrect = useMay("reviewer") && a.ref !== b.ref;
  const verdicts = [
    { ...company, title: company.together ? "One company" : "Different companies" },
    company.together
      ? { ...location, title: location.together ? "One location" : "Different locations" }
      : { ...family, title: family.together ? "One family" : "Not one family" },
  ];
  return (
    <div className="columns wide-left">
      <Card
        title="The answer"
        actions={
          mayCorrect && (
            <>
              {!company.together && (
                <button type="button" onClick={() => setAction("merge")}>
                  Merge…
                </button>
              )}
              <button type="button" onClick={() => setAction("separate")}>
                Never merge…
              </button>
            </>
          )
        }
      >
        <div className="stack padded">
          {verdicts.map(({ title, reason, path }) => (
            <div key={title}>
              <b>{title}.</b> {reason}
              {path.length > 1 &&
                path.map(({ from, to, text }) => (
                  <div key={from} className="muted">
                    <code>{from}</code> — <code>{to}</code>: {text}
                  </div>
                ))}
            </div>
          ))}
        </div>
        <SideBySide sides={[sideOf(a), sideOf(b)]} />
      </Card>
      <Card title={`${percent(score.company)} one company`} hint={`${percent(score.location)} one location`}>
        <Evidence score={score} level="company" />
      </Card>
      {action && (
        <Dialog title={action === "merge" ? "Merge their companies" : "Keep them apart for good"} onClose={close}>
          <CorrectionForm
            request={action === "merge" ? { kind: action, ids: [a.ref, b.ref] } : { kind: action, a: a.ref, b: b.ref }}
            onDone={close}
            onCancel={close}
          />
        </Dialog>
      )}
    </div>
  );
}
