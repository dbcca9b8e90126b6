import { type ReactNode, useEffect, useRef } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { errorCode } from "./api.ts";
import { AuditPage } from "./pages/audit.tsx";
import { CompaniesPage } from "./pages/companies.tsx";
import { CompanyPage } from "./pages/company.tsx";
import { DecisionsPage } from "./pages/decisions.tsx";
import { FamiliesPage } from "./pages/families.tsx";
import { FamilyPage } from "./pages/family.tsx";
import { FilesPage } from "./pages/files.tsx";
import { LocationPage } from "./pages/location.tsx";
import { OverviewPage } from "./pages/overview.tsx";
import { RejectsPage } from "./pages/rejects.tsx";
import { ReviewPage } from "./pages/review.tsx";
import { RunsPage } from "./pages/runs.tsx";
import { SignInPage } from "./pages/sign-in.tsx";
import { SourcesPage } from "./pages/sources.tsx";
import { TrainPage } from "./pages/train.tsx";
import { ValuesPage } from "./pages/values.tsx";
import { WhyPage } from "./pages/why.tsx";
import { useSession } from "./session.ts";
import { SearchBox } from "./ui/search-box.tsx";
import { Sidebar } from "./ui/sidebar.tsx";
import { Empty, Loaded } from "./ui/states.tsx";
import { Toasts } from "./ui/toast.tsx";

export function App(): ReactNode {
  const session = useSession();
  const main = useRef<HTMLElement>(null);
  const screen = useLocation()[0].split("/").slice(0, 3).join("/");
  const shown = useRef(screen);
  // A link that leads to another screen must not leave the focus in the menu, or nowhere.
  useEffect(() => {
    if (shown.current !== screen && !main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true });
    shown.current = screen;
  }, [screen]);
  if (errorCode(session.error) === "UNAUTHORIZED") return <SignInPage />;
  return (
    <Loaded query={session}>
      {(caller) => (
        <div className="shell">
          <a className="skip" href="#main">
            Skip to content
          </a>
          <Sidebar caller={caller} />
          <main id="main" ref={main} tabIndex={-1}>
            <SearchBox />
            {caller.needsRebuild && (
              <p className="notice" role="status">
                This database was resolved by another release. Explanations may be off, and the next change will first
                resolve every record again, which can take minutes. “firmgraph rebuild” does it now.
              </p>
            )}
            <Switch>
              <Route path="/" component={OverviewPage} />
              <Route path="/companies" component={CompaniesPage} />
              <Route path="/companies/:id/:tab?">{({ id, tab }) => <CompanyPage key={id} id={id} tab={tab} />}</Route>
              <Route path="/locations/:id">{({ id }) => <LocationPage key={id} id={id} />}</Route>
              <Route path="/families" component={FamiliesPage} />
              <Route path="/families/:id">{({ id }) => <FamilyPage key={id} id={id} />}</Route>
              <Route path="/review" component={ReviewPage} />
              <Route path="/audit" component={AuditPage} />
              <Route path="/why" component={WhyPage} />
              <Route path="/values" component={ValuesPage} />
              <Route path="/files" component={FilesPage} />
              <Route path="/train" component={TrainPage} />
              <Route path="/sources" component={SourcesPage} />
              <Route path="/sources/rejects" component={RejectsPage} />
              <Route path="/runs" component={RunsPage} />
              <Route path="/decisions" component={DecisionsPage} />
              <Route>
                <Empty title="There is no such page">
                  <Link href="/">Go to the overview</Link>
                </Empty>
              </Route>
            </Switch>
          </main>
          <Toasts />
        </div>
      )}
    </Loaded>
  );
}
