import type { ReactNode } from "react";
import { FIELDS } from "../../../src/model/fields.ts";
import type { RecordView } from "../api.ts";
import { label } from "../format.ts";
import { Value, valuesOf } from "./value.tsx";

const words = (text: string): string[] => text.split(/([^\p{L}\p{N}]+)/u);
const plain = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
const WORDY_FIELDS = ["name", "legal_name", "other_names", "address", "city", "region"];
const UNCOMPARED_FIELDS = ["description", "updated_at", "latitude", "longitude"];

/** A value, with what the reference values lack marked. */
function Marked({
  field,
  text,
  references,
}: {
  field: string;
  text: string;
  references: readonly string[];
}): ReactNode {
  const agrees =
    !references.length || UNCOMPARED_FIELDS.includes(field) || references.some((other) => plain(other) === plain(text));
  if (agrees) return <Value field={field} text={text} />;
  if (!WORDY_FIELDS.includes(field)) {
    return (
      <mark>
        <Value field={field} text={text} />
      </mark>
    );
  }
  const known = new Set(references.flatMap(words).map(plain));
  return (
    <bdi>
      {words(text).map((word, index) =>
        plain(word) && !known.has(plain(word)) ? <mark key={index}>{word}</mark> : word,
      )}
    </bdi>
  );
}

interface Props {
  readonly records: readonly RecordView[];
  readonly heading: (record: RecordView) => ReactNode;
  /** What a record's values are held against. */
  readonly referenceOf: (record: RecordView) => RecordView["fields"];
  /** Show the columns as they were read, not the cleaned fields. */
  readonly isRaw?: boolean;
}

/** Records side by side, a field to a row. */
export function Comparison({ records, heading, referenceOf, isRaw }: Props): ReactNode {
  const valuesIn = (record: RecordView): Readonly<Record<string, string | undefined>> =>
    isRaw ? record.raw : record.fields;
  const names = isRaw ? [...new Set(records.flatMap(({ raw }) => Object.keys(raw)))] : FIELDS;
  const cell = (record: RecordView, name: string): ReactNode => {
    const text = Object.hasOwn(valuesIn(record), name) ? valuesIn(record)[name] : undefined;
    if (!text) return <span className="faint">—</span>;
    if (isRaw) return <bdi>{text}</bdi>;
    const references = valuesOf(name, referenceOf(record)[name as keyof RecordView["fields"]]);
    return valuesOf(name, text).map((value) => (
      <div key={value}>
        <Marked field={name} text={value} references={references} />
      </div>
    ));
  };
  return (
    <div className="scroll">
      <table className="comparison" style={{ minWidth: `${130 + records.length * 190}px` }}>
        <thead>
          <tr>
            <td />
            {records.map((record) => (
              <th key={record.ref} scope="col">
                {heading(record)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {names
            .filter((name) => records.some((record) => valuesIn(record)[name]))
            .map((name) => (
              <tr key={name}>
                <th scope="row">{isRaw ? name : label(name)}</th>
                {records.map((record) => (
                  <td key={record.ref}>
                    <div className="cell">{cell(record, name)}</div>
                  </td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}
