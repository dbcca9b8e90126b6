import { recordsWithValue } from "../../engine/local/resolve/value-rules.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { SHARED_FIELDS, type SharedField } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { ignoredValues } from "../../store/decisions.ts";
import { readingsOf } from "../query/values.ts";
import { cleanFieldValue } from "./field-value.ts";
import type { Proposal } from "./proposals.ts";

const NOUNS: Record<SharedField, readonly [noun: string, example: string]> = {
  phone: ["phone", "+1 212 555 0142"],
  website: ["domain", "acme.com"],
  email: ["email", "info@acme.com"],
  social: ["social page", "facebook.com/acme"],
  registration_number: ["registration number", "GB123456789"],
  address: ["address", "12 Quay Street, Albany"],
};

export function proposeIgnore(workspace: Workspace, field: SharedField, text: string, country?: string): Proposal {
  if (!SHARED_FIELDS.includes(field))
    throw new FirmgraphError(
      "USAGE",
      `A value of "${field}" cannot be ignored. Use one of: ${SHARED_FIELDS.join(", ")}.`,
    );
  const [noun, example] = NOUNS[field];
  const readings = readingsOf(field, cleanFieldValue("description", text, ""), country);
  if (!readings.length)
    throw new FirmgraphError("USAGE", `"${text}" is no ${noun} of one business. Give one such as ${example}.`);
  const found = readings.map(({ value }, at) => ({ value, records: recordsWithValue(workspace, readings[at]).length }));
  const { value, records } = found.find((each) => each.records) ?? found[0];
  const earlier = ignoredValues(workspace.connection).find(
    (other) => other.field === field && found.some((each) => each.value === other.value),
  );
  if (earlier && !records)
    throw new FirmgraphError(
      "CONFLICT",
      `That ${noun} is ignored already, by decision ${earlier.id}. Undo that to use it again.`,
    );
  const summary = `the ${noun} ${value.slice(0, 100)} is ignored, which ${records === 1 ? "1 record has" : `${records.toLocaleString("en")} records have`}`;
  return { kind: "ignore", level: "company", together: null, apart: null, field, value, sides: [], summary };
}
