import { useQuery } from "@tanstack/react-query";
import type { ComponentProps, ReactNode } from "react";
import { trpc } from "../api.ts";

/** `options` are pairs of a value and its text. */
export function Select({
  options,
  ...select
}: { options: readonly (readonly string[])[] } & ComponentProps<"select">): ReactNode {
  return (
    <select {...select}>
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SourceSelect(select: ComponentProps<"select">): ReactNode {
  const sources = useQuery(trpc.sources.list.queryOptions({ limit: 200 })).data?.items ?? [];
  return <Select options={[["", "Any source"], ...sources.map(({ name }) => [name, name])]} {...select} />;
}
