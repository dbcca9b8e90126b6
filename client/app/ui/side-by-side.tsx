import type { ReactNode } from "react";
import { FIELDS, type Field } from "../../../src/model/fields.ts";
import type { Fields } from "../api.ts";
import { label } from "../format.ts";
import { Marked } from "./comparison.tsx";
import { valuesOf } from "./value.tsx";

export interface Side {
  readonly heading: ReactNode;
  readonly fields: Fields;
  /** Besides `fields.name`. */
  readonly names?: readonly string[];
}

const NAMES: readonly Field[] = ["name", "legal_name", "other_names"];
const PLACE: readonly Field[] = ["address", "city", "region", "postcode", "country"];
const LEFT_OUT: readonly Field[] = ["updated_at", "longitude", "region", "postcode", "country"];
const SHOWN_VALUES = 4;

function shown({ fields, names = [] }: Side, field: Field): string[] {
  const { name, legal_name, city, region, postcode, country, latitude, longitude } = fields;
  if (field === "city") return [[city, region, postcode, country].filter(Boolean).join(", ")].filter(Boolean);
  if (field === "latitude")
    return latitude ? [[latitude, longitude].map((part) => Number(part).toFixed(4)).join(", ")] : [];
  const values = valuesOf(field, fields[field]);
  if (field === "other_names")
    return [...new Set([...names, ...values])].filter((each) => each !== name && each !== legal_name);
  return field === "legal_name" && legal_name === name ? [] : values;
}

/** A name may agree with any of the other side's names, and a part of an address with any part of its address. */
function referencesOf(side: Side, field: Field): string[] {
  const related = [NAMES, PLACE].find((fields) => fields.includes(field)) ?? [field];
  return related.flatMap((each) => shown(side, each));
}

const LABELS: Partial<Record<Field, string>> = { city: "Place", latitude: "Coordinates" };

/** Two things, a field to a row, with the words that agree and those that differ marked. */
export function SideBySide({ sides }: { sides: readonly [Side, Side] }): ReactNode {
  const fields = FIELDS.filter((field) => !LEFT_OUT.includes(field) && sides.some((side) => shown(side, field).length));
  const cell = (field: Field, at: number): ReactNode => {
    const values = shown(sides[at], field);
    if (!values.length) return <span className="muted">—</span>;
    const references = field === "category" ? [] : referencesOf(sides[1 - at], field);
    return (
      <>
        {values.slice(0, SHOWN_VALUES).map((text) => (
          <div key={text} className={field === "description" ? "brief" : undefined}>
            <Marked field={field} text={text} references={references} showsAgreement />
          </div>
        ))}
        {values.length > SHOWN_VALUES && <div className="muted">and {values.length - SHOWN_VALUES} more</div>}
      </>
    );
  };
  return (
    <table className="comparison pair">
      <thead>
        <tr>
          <td />
          <th scope="col">{sides[0].heading}</th>
          <th scope="col">{sides[1].heading}</th>
        </tr>
      </thead>
      <tbody>
        {fields.map((field) => (
          <tr key={field}>
            <th scope="row">{LABELS[field] ?? label(field)}</th>
            <td>{cell(field, 0)}</td>
            <td>{cell(field, 1)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
