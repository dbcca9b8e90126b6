import type { ReactNode } from "react";
import { FIELDS } from "../../../src/model/fields.ts";
import type { RecordView } from "../api.ts";
import { label } from "../format.ts";
import { Scroll } from "./table.tsx";
import { Value, valuesOf } from "./value.tsx";

// Chinese and Japanese have no spaces, and are marked character by character.
const words = (text: string): string[] =>
  text.split(/([^\p{L}\p{N}\p{M}]+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u);
const plain = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
const WORDY_FIELDS = ["name", "legal_name", "other_names", "address", "city", "region"];
const UNCOMPARED_FIELDS = ["description", "updated_at", "latitude", "longitude"];

/** A value, with what the reference values lack marked, and with `showsAgreement` what they have too. */
export function Marked({
  field,
  text,
  references,
  showsAgreement,
}: {
  field: string;
  text: string;
  references: readonly string[];
  showsAgreement?: boolean;
}): ReactNode {
  const value = <Value field={field} text={text} />;
  if (!references.length || UNCOMPARED_FIELDS.includes(field)) return value;
  const marked = (content: ReactNode, agrees: boolean, key?: number): ReactNode =>
    !agrees ? (
      <mark key={key}>{content}</mark>
    ) : (
      <span key={key} className={showsAgreement ? "agrees" : undefined}>
        {content}
      </span>
    );
  const isSame = references.some((other) => plain(other) === plain(text));
  if (isSame || !WORDY_FIELDS.includes(field)) return marked(value, isSame);
  const known = new Set(references.flatMap(words).map(plain));
  return <bdi>{words(text).map((word, at) => (plain(word) ? marked(word, known.has(plain(word)), at) : word))}</bdi>;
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
    if (!text) return <span className="muted">—</span>;
    if (isRaw) return <bdi>{text}</bdi>;
    const references = valuesOf(name, referenceOf(record)[name as keyof RecordView["fields"]]);
    return valuesOf(name, text).map((value) => (
      <div key={value}>
        <Marked field={name} text={value} references={references} />
      </div>
    ));
  };
  return (
    <Scroll>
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
                    <div className={name === "description" ? "brief" : undefined}>{cell(record, name)}</div>
                  </td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </Scroll>
  );
}
