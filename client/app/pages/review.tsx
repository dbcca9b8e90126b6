import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useSearch } from "wouter";
import { client, type Question } from "../api.ts";
import { number } from "../format.ts";
import { Answers } from "../review/answers.tsx";
import { SharedValues } from "../review/common-cause.tsx";
import { type Filter, Filters, filterOf } from "../review/filters.tsx";
import { QuestionView } from "../review/question.tsx";
import { useQueue } from "../review/queue.ts";
import { SheetDialog } from "../review/sheet-dialog.tsx";
import { useMay } from "../session.ts";
import { Card, Page } from "../ui/page.tsx";
import { Pager, usePaging } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";

export function ReviewPage(): ReactNode {
  const search = useSearch();
  const filter = filterOf(search);
  const [showsFilters, setShowsFilters] = useState(search !== "");
  const [showsSheet, setShowsSheet] = useState(false);
  const [imports, setImports] = useState(0);
  return (
    <Page
      title="Review"
      actions={
        <>
          <button type="button" onClick={() => setShowsSheet(true)}>
            Spreadsheet…
          </button>
          <button type="button" aria-expanded={showsFilters} onClick={() => setShowsFilters(!showsFilters)}>
            Filters
          </button>
        </>
      }
    >
      {showsFilters && <Filters />}
      {showsSheet && (
        <SheetDialog filter={filter} onSaved={() => setImports(imports + 1)} onClose={() => setShowsSheet(false)} />
      )}
      {useMay("reviewer") ? (
        <Answering key={JSON.stringify([filter, imports])} filter={filter} />
      ) : (
        <Browsing filter={filter} />
      )}
    </Page>
  );
}

function Answering({ filter }: { filter: Filter }): ReactNode {
  const queue = useQueue(filter);
  const { answered, left, skipped } = queue;
  return (
    <>
      <div className="row progress">
        <progress aria-label="Progress" max={answered + left || 1} value={answered} />
        <span className="muted" role="status">
          {number(answered)} answered · {number(left)} left
          {!filter.skipped && skipped > 0 && ` · ${number(skipped)} skipped`}
        </span>
      </div>
      <Answers queue={queue} isOfSkipped={filter.skipped} />
      <Loaded query={queue}>
        {(question) =>
          question ? (
            <QuestionView question={question}>
              <SharedValues key={question.id} question={question} filter={filter} />
            </QuestionView>
          ) : left ? (
            <Card>
              <Empty title="Somebody else is answering the rest">
                <button type="button" onClick={queue.refetch}>
                  Look again
                </button>
              </Empty>
            </Card>
          ) : (
            <Finished skipped={filter.skipped ? 0 : skipped} />
          )
        }
      </Loaded>
    </>
  );
}

/** For a role that may look, but not answer. */
function Browsing({ filter: { level, ...filter } }: { filter: Filter }): ReactNode {
  const paging = usePaging(1);
  const input = { ...filter, cursor: paging.cursor, limit: 1 };
  const query = useQuery<{ items: readonly Question[]; nextCursor: string | null; total: number }>({
    queryKey: ["questions", level, input],
    queryFn: () =>
      level === "family" ? client.families.review.query(input) : client.review.list.query({ ...input, level }),
  });
  return (
    <Loaded query={query}>
      {(page) => (
        <>
          {page.items.length ? <QuestionView question={page.items[0]} /> : <Finished skipped={0} />}
          <Pager paging={paging} page={page} total={page.total} />
        </>
      )}
    </Loaded>
  );
}

function Finished({ skipped }: { skipped: number }): ReactNode {
  return (
    <Card>
      <Empty title="Nothing waits for review">
        {skipped ? (
          <Link href="/review?view=skipped">Look at the skipped ones</Link>
        ) : (
          "New questions come with new loads."
        )}
      </Empty>
    </Card>
  );
}
