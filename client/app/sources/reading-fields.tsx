import type { ReactNode } from "react";
import { sentence } from "../format.ts";
import { SelectField } from "../ui/select.tsx";

export interface Reading {
  readonly sheet?: string;
  readonly encoding?: string;
}

const ENCODINGS = [
  "UTF-8",
  "UTF-16LE",
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "windows-1253",
  "windows-1254",
  "windows-1255",
  "windows-1256",
  "windows-1257",
  "windows-874",
  "Shift_JIS",
  "EUC-JP",
  "GB18030",
  "Big5",
  "EUC-KR",
];

interface Props {
  /** Undefined if the file could not be read as it is. */
  readonly found: { readonly format: string; readonly sheets?: readonly string[] } | undefined;
  readonly reading: Reading;
  onChange(reading: Reading): void;
}

/** Which sheet of a workbook is read, or in which encoding a text. */
export function ReadingFields({ found, reading: { sheet, encoding }, onChange }: Props): ReactNode {
  const { format = "CSV", sheets = [] } = found ?? {};
  const field = (name: keyof Reading, value: string | undefined, values: readonly string[]): ReactNode => (
    <SelectField
      label={sentence(name)}
      options={[["", "As detected"], ...values.map((each) => [each, each])]}
      value={value}
      onChange={(chosen) => onChange({ [name]: chosen })}
    />
  );
  return (
    <>
      {sheets.length > 1 && field("sheet", sheet, sheets)}
      {/^(CSV|JSON|fixed|HTML|IIF)/.test(format) && field("encoding", encoding, ENCODINGS)}
    </>
  );
}
