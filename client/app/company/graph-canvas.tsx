import { UndirectedGraph } from "graphology";
import forceAtlas2 from "graphology-layout-forceatlas2";
import { type ReactNode, useEffect, useRef, useState } from "react";
import Sigma from "sigma";
import type { Outputs } from "../../index.ts";
import { Empty } from "../ui/states.tsx";

export type Graph = Outputs["companies"]["graph"];

interface Props {
  readonly graph: Graph;
  readonly colourOf: (rule: string) => string;
  /** The position of the chosen edge. */
  readonly selected: number | undefined;
  readonly onSelect: (edge: number) => void;
}

const GOLDEN_ANGLE = 2.39996;

function layOut({ nodes, edges }: Graph, colourOf: Props["colourOf"]): UndirectedGraph {
  const drawn = new UndirectedGraph();
  const isCrowded = nodes.length > 60;
  nodes.forEach(({ id, kind, label }, index) => {
    const isRecord = kind === "record";
    const start = {
      x: Math.sqrt(index) * Math.cos(index * GOLDEN_ANGLE),
      y: Math.sqrt(index) * Math.sin(index * GOLDEN_ANGLE),
    };
    drawn.addNode(id, {
      ...start,
      label: label.slice(0, 36),
      size: isRecord ? (isCrowded ? 4 : 7) : 13,
      color: isRecord ? "#7c8698" : "#3b5bdb",
      forceLabel: !isRecord,
    });
  });
  edges.forEach(({ from, to, rule }, position) => {
    drawn.mergeEdge(from, to, {
      position,
      color: colourOf(rule),
      size: edges.length > 150 ? 1 : edges.length > 30 ? 2 : 3.5,
    });
  });
  forceAtlas2.assign(drawn, {
    iterations: 200,
    settings: { ...forceAtlas2.inferSettings(drawn), barnesHutOptimize: false },
  });
  return drawn;
}

export default function GraphCanvas({ graph, colourOf, selected, onSelect }: Props): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [sigma, setSigma] = useState<Sigma>();
  const [hasFailed, setFailed] = useState(false);

  useEffect(() => {
    const element = container.current as HTMLDivElement;
    const drawn = layOut(graph, colourOf);
    let renderer: Sigma;
    try {
      const { color, fontFamily } = getComputedStyle(element);
      const settings = {
        enableEdgeEvents: true,
        stagePadding: 70,
        labelSize: 12,
        labelFont: fontFamily,
        labelColor: { color },
        labelDensity: 0.6,
        defaultDrawNodeHover: () => {},
      };
      renderer = new Sigma(drawn, element, settings);
    } catch {
      setFailed(true);
      return undefined;
    }
    renderer.on("clickEdge", ({ edge }) => onSelect(drawn.getEdgeAttribute(edge, "position")));
    renderer
      .on("enterEdge", () => element.classList.add("pointing"))
      .on("leaveEdge", () => element.classList.remove("pointing"));
    setSigma(renderer);
    return () => {
      setSigma(undefined);
      renderer.kill();
    };
  }, [graph, colourOf, onSelect]);

  useEffect(() => {
    sigma?.setSetting("edgeReducer", (_, data) =>
      data.position === selected ? { ...data, size: data.size + 4 } : data,
    );
  }, [sigma, selected]);

  if (hasFailed)
    return <Empty title="This browser cannot draw the graph">It needs WebGL. The list beside it has every edge.</Empty>;
  return <div ref={container} className="canvas" role="img" aria-label="The company's records and their edges" />;
}
