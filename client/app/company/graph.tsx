import { useQuery } from "@tanstack/react-query";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { trpc } from "../api.ts";
import { label, number, percent } from "../format.ts";
import { Evidence } from "../ui/evidence.tsx";
import { Card } from "../ui/page.tsx";
import { Empty, Loaded, Loading } from "../ui/states.tsx";
import type { Graph } from "./graph-canvas.tsx";

const GraphCanvas = lazy(() => import("./graph-canvas.tsx"));

const DRAWN_RECORDS = 150;
const COLOURS: Record<string, string> = {
  name: "#5c7cfa",
  name_place: "#5c7cfa",
  name_domain: "#22b8cf",
  domain: "#20a27c",
  phone: "#f08c00",
  email: "#cc5de8",
  social: "#f06595",
  registration_number: "#82b31a",
  bank_account: "#5c8a0c",
  address: "#b08968",
  distance: "#b08968",
  decision: "#e03131",
};
const colourOf = (rule: string): string => COLOURS[rule] ?? "#98a2b3";

export function CompanyGraph({ id }: { id: string }): ReactNode {
  const graph = useQuery(trpc.companies.graph.queryOptions({ id, limit: DRAWN_RECORDS }));
  return <Loaded query={graph}>{(data) => <GraphView key={graph.dataUpdatedAt} graph={data} />}</Loaded>;
}

function GraphView({ graph }: { graph: Graph }): ReactNode {
  const [selected, setSelected] = useState<number>();
  const { nodes, edges, truncated } = graph;
  if (!edges.length) {
    return (
      <Card>
        <Empty title="No edges">This company is a single record.</Empty>
      </Card>
    );
  }
  const labels = new Map(nodes.map((node) => [node.id, node.label]));
  const legend = [...new Set(edges.map(({ rule }) => rule))].map((rule) => (
    <span key={rule} className="legend">
      <i style={{ background: colourOf(rule) }} />
      {label(rule)}
    </span>
  ));
  const part = truncated
    ? ` Part of the company is drawn: ${number(nodes.filter(({ kind }) => kind === "record").length)} records.`
    : "";
  return (
    <div className="columns wide-left">
      <Card
        title="Graph"
        hint={`An edge has the colour of the identifier that it rests on, else of its strongest rule.${part}`}
        actions={legend}
      >
        <Suspense fallback={<Loading />}>
          <GraphCanvas graph={graph} colourOf={colourOf} selected={selected} onSelect={setSelected} />
        </Suspense>
      </Card>
      <div className="stack">
        <Card title="Evidence">
          {selected === undefined ? (
            <Empty title="Choose an edge">Click it in the graph, or in the list.</Empty>
          ) : (
            <EdgeEvidence edge={edges[selected]} />
          )}
        </Card>
        <Card title="Edges">
          <div className="options flush short">
            {edges.map(({ from, to, rule, score }, position) => (
              <button
                key={`${from} ${to}`}
                type="button"
                aria-pressed={position === selected}
                onClick={() => setSelected(position)}
              >
                <span className="legend clip">
                  <i style={{ background: colourOf(rule) }} />
                  {labels.get(from)} — {labels.get(to)}
                </span>
                <span className="muted">{score === null ? "link" : percent(score)}</span>
              </button>
            ))}
          </div>
        </Card>
      </div>
    </div>
  );
}

function EdgeEvidence({ edge: { from, to, rule, score } }: { edge: Graph["edges"][number] }): ReactNode {
  const why = useQuery(trpc.records.why.queryOptions({ a: from, b: to }, { enabled: score !== null }));
  if (score === null) {
    return (
      <p className="padded">
        <code>{from}</code>{" "}
        {rule === "decision"
          ? `is held in the company by ${to}.`
          : `has the ${to}, which many records of this business share.`}
      </p>
    );
  }
  return (
    <Loaded query={why}>
      {({ score: comparison, location }) => (
        <>
          <p className="padded">
            <code>{from}</code> and <code>{to}</code>: <b>{percent(comparison.company)}</b> one company,{" "}
            <b>{percent(comparison.location)}</b> one location.{" "}
            {location.together ? "They are one location." : "They are different locations."}
          </p>
          <Evidence score={comparison} level="company" />
        </>
      )}
    </Loaded>
  );
}
