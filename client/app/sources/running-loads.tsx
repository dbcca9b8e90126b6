import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Job, Outputs } from "../../index.ts";
import { followJob } from "../../index.ts";
import { client, refreshAll, trpc } from "../api.ts";
import { Card } from "../ui/page.tsx";
import { Alert } from "../ui/states.tsx";
import { JobProgress, LoadReport } from "./load-report.tsx";

const POLL_MILLISECONDS = 3000;

/** The loads that were started before this page was opened, or on another. One stays on show when it has ended. */
export function RunningLoads(): ReactNode {
  const { data, isFetchedAfterMount } = useQuery(
    trpc.jobs.running.queryOptions(undefined, { refetchInterval: POLL_MILLISECONDS, staleTime: 0 }),
  );
  const [seen, setSeen] = useState<Outputs["jobs"]["running"]["items"]>([]);
  const added = (isFetchedAfterMount && data?.items.filter(({ id }) => !seen.some((each) => each.id === id))) || [];
  if (added.length) setSeen([...seen, ...added]);
  return seen.map((load) => <RunningLoad key={load.id} {...load} />);
}

function RunningLoad({ id, fileName }: { id: string; fileName: string }): ReactNode {
  const [job, setJob] = useState<Job>();
  const { data, error } = useQuery({
    queryKey: ["preview", id],
    queryFn: () => followJob(client, id, setJob).finally(refreshAll),
    gcTime: 0,
  });
  return (
    <Card title={`Load of ${fileName}`}>
      {error ? (
        <div className="padded">
          <Alert error={error} />
        </div>
      ) : data ? (
        <LoadReport summary={data} />
      ) : (
        <JobProgress job={job} />
      )}
    </Card>
  );
}
