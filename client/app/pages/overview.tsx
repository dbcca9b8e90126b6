import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Outputs } from "../../index.ts";
import { trpc } from "../api.ts";
import { describeRun } from "../company/history.tsx";
import { count, describeTally, number, percent, when } from "../format.ts";
import { Bars } from "../ui/bars.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";

type Statistics = Outputs["statistics"];

const COMPARED_SOURCES = 8;

export function OverviewPage(): ReactNode {
  const statistics = useQuery(trpc.statistics.queryOptions());
  return (
    <Page title="Overview">
      <Loaded query={statistics}>
        {(data) =>
          data.records ? (
            <>
              <Totals statistics={data} />
              <Charts statistics={data} />
              <Overlap statistics={data} />
              <Runs />
            </>
          ) : (
            <Card>
              <Empty title="No records yet">
                <Link href="/sources">Load a file</Link> of companies, and they will be resolved here.
              </Empty>
            </Card>
          )
        }
      </Loaded>
    </Page>
  );
}

function Totals({
  statistics: { records, companies, locations, families, questions, sourceCount, decisions },
}: {
  statistics: Statistics;
}): ReactNode {
  const tiles = [
    { name: "Records", value: records, note: `from ${count(sourceCount, "source")}`, href: "/sources" },
    {
      name: "Companies",
      value: companies,
      note: `${(records / companies).toFixed(1)} records each`,
      href: "/companies",
    },
    {
      name: "Locations",
      value: locations,
      note: `${(locations / companies).toFixed(1)} for each company`,
      href: "/companies?size=2",
    },
    { name: "Families", value: families, note: "of related companies", href: "/families" },
    { name: "Waiting for review", value: questions, note: `${count(decisions, "decision")} in force`, href: "/review" },
  ];
  return (
    <div className="tiles">
      {tiles.map(({ name, value, note, href }) => (
        <Link key={name} href={href} className="card tile">
          <span className="muted">{name}</span>
          <b>{number(value)}</b>
          <span className="muted">{note}</span>
        </Link>
      ))}
    </div>
  );
}

function Charts({ statistics: { companySizes, edgeScores, threshold } }: { statistics: Statistics }): ReactNode {
  const sizes = companySizes.map(({ least, most, companies }) => ({
    label: most === null ? `${number(least)}+` : most === least ? `${least}` : `${least}–${most}`,
    value: companies,
  }));
  const lowest = Math.round((edgeScores[0]?.least ?? 0) * 10);
  const scores = Array.from({ length: 10 - lowest }, (_, index) => {
    const tenth = lowest + index;
    const value = edgeScores.find(({ least }) => Math.round(least * 10) === tenth)?.edges ?? 0;
    return { label: `${tenth * 10}–${tenth * 10 + 10}`, value, isMuted: (tenth + 0.5) / 10 < threshold };
  });
  return (
    <div className="columns">
      <Card title="Company sizes" hint="Companies, by their number of records.">
        <Bars bars={sizes} />
      </Card>
      <Card
        title="Edge scores"
        hint={`Edges, by the chance of one company in percent. From ${percent(threshold)} they join.`}
      >
        {edgeScores.length ? <Bars bars={scores} /> : <Empty title="No edges">No two records are alike.</Empty>}
      </Card>
    </div>
  );
}

function Overlap({ statistics: { sources, overlaps } }: { statistics: Statistics }): ReactNode {
  type Source = (typeof sources)[number];
  const shares = sources.slice(0, COMPARED_SOURCES).map(
    (other): Column<Source> => ({
      name: `In ${other.name}`,
      kind: "number",
      cell({ name, records }) {
        const share =
          (overlaps.find((overlap) => overlap.source === name && overlap.other === other.name)?.records ?? 0) /
          (records || 1);
        return (
          <span className="share">
            <span className="meter">
              <span style={{ width: `${share * 100}%` }} />
            </span>
            <span>{percent(share)}</span>
          </span>
        );
      },
    }),
  );
  return (
    <Card
      title="How the sources overlap"
      hint="The share of a source's records whose company has another record in each source."
    >
      <Table
        items={sources}
        keyOf={({ name }) => name}
        columns={[
          { name: "Source", cell: ({ name }) => <b>{name}</b> },
          { name: "Records", kind: "number", cell: ({ records }) => number(records) },
          ...shares,
        ]}
      />
    </Card>
  );
}

function Runs(): ReactNode {
  const runs = useQuery(trpc.runs.list.queryOptions({ limit: 6 }));
  return (
    <Card title="Recent runs">
      <Loaded query={runs}>
        {({ items }) => (
          <Table
            items={items}
            keyOf={({ id }) => id}
            columns={[
              { name: "When", kind: "narrow", cell: ({ startedAt }) => when(startedAt) },
              { name: "Run", cell: describeRun },
              { name: "Companies", kind: "narrow", cell: ({ changes }) => describeTally(changes.company) },
              {
                name: "Took",
                kind: "number",
                cell: ({ milliseconds }) =>
                  milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`,
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
