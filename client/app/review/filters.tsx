import type { ReactNode } from "react";
import type { Inputs } from "../../index.ts";
import type { Binding } from "../ui/parameters.ts";
import { useParameters } from "../ui/parameters.ts";
import { Select, SourceSelect } from "../ui/select.tsx";

export type Filter = Omit<Extract<Inputs["review"]["causes"], object>, "cursor" | "limit">;

const LEVELS = [
  ["", "Companies and locations"],
  ["company", "Companies"],
  ["location", "Locations"],
  ["family", "Families"],
];
const KINDS = [
  ["", "Any kind"],
  ["join", "Apart now"],
  ["keep", "Together now"],
];
const SCORES = [
  ["", "Any score"],
  ["0.9-1", "Over 90%"],
  ["0.5-0.9", "50% to 90%"],
  ["0-0.5", "Under 50%"],
];
const VIEWS = [
  ["", "Likely errors"],
  ["all", "With long shots"],
  ["skipped", "Skipped"],
];

export function filterOf(text: string): Filter {
  const parameters = new URLSearchParams(text);
  const [level, kind, source, country, score, view, orderBy] = [
    "level",
    "kind",
    "source",
    "country",
    "score",
    "view",
    "order",
  ].map((name) => parameters.get(name) || undefined);
  const [minScore, maxScore] = score?.split("-").map(Number) ?? [];
  return {
    ...({ level, kind } as Pick<Filter, "level" | "kind">),
    ...{ source, country, orderBy, minScore, maxScore, longShots: view === "all", skipped: view === "skipped" },
  };
}

export function Filters(): ReactNode {
  const [, bind] = useParameters();
  return (
    <search className="row wrap filters" aria-label="Questions">
      <Select options={LEVELS} {...bind("level", "Level")} />
      <Select options={KINDS} {...bind("kind", "Kind")} />
      <SourceSelect {...bind("source", "Source")} />
      <WholeInput {...bind("country", "Country")} />
      <Select options={SCORES} {...bind("score", "Score")} />
      <Select options={VIEWS} {...bind("view", "Show")} />
      <WholeInput {...bind("order", "Order by column")} />
    </search>
  );
}

/** Half of a name is no country and no column, so it counts once it is whole. */
function WholeInput({ value, onChange, ...named }: Binding): ReactNode {
  return (
    <input
      {...named}
      placeholder={named["aria-label"]}
      maxLength={100}
      defaultValue={value}
      onBlur={onChange}
      onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
    />
  );
}
