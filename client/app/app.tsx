import type { ReactNode } from "react";
import { Link, Route, Switch } from "wouter";
import { errorCode } from "./api.ts";
import { CompaniesPage } from "./pages/companies.tsx";
import { CompanyPage } from "./pages/company.tsx";
import { DecisionsPage } from "./pages/decisions.tsx";
import { FamiliesPage } from "./pages/families.tsx";
import { FamilyPage } from "./pages/family.tsx";
import { LocationPage } from "./pages/location.tsx";
import { OverviewPage } from "./pages/overview.tsx";
import { RejectsPage } from "./pages/rejects.tsx";
import { ReviewPage } from "./pages/review.tsx";
import { SignInPage } from "./pages/sign-in.tsx";
import { SourcesPage } from "./pages/sources.tsx";
import { useSession } from "./session.ts";
import { Sidebar } from "./ui/sidebar.tsx";
import { Empty, Loaded } from "./ui/states.tsx";
import { Toasts } from "./ui/toast.tsx";

export function App(): ReactNode {
  const session = useSession();
  if (errorCode(session.error) === "UNAUTHORIZED") return <SignInPage />;
  return (
    <Loaded query={session}>
      {(caller) => (
        <div className="shell">
          <a className="skip" href="#main">
            Skip to content
          </a>
          <Sidebar caller={caller} />
          <main id="main">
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
              <Route path="/sources" component={SourcesPage} />
              <Route path="/sources/rejects" component={RejectsPage} />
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
