import { useQuery } from "@tanstack/react-query";
import { type ComponentProps, type ReactNode, useId } from "react";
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

interface FieldProps<T> {
  readonly label: string;
  readonly options: readonly (readonly string[])[];
  readonly value: T | undefined;
  onChange(value: T): void;
}

export function SelectField<T extends string = string>({ label, options, value, onChange }: FieldProps<T>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Select id={id} options={options} value={value ?? ""} onChange={(event) => onChange(event.target.value as T)} />
    </div>
  );
}
