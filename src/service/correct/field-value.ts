import { FirmgraphError } from "../../model/errors.ts";
import { type Field, LIST_SEPARATOR } from "../../model/fields.ts";
import { parseCountry } from "../../normalize/country.ts";
import { parseEmail } from "../../normalize/email.ts";
import { isPossiblePhone, parsePhone } from "../../normalize/phone.ts";
import { parseTime } from "../../normalize/scalars.ts";

export const MAX_FIELD_VALUE_LENGTH = 5000;

const coordinate =
  (limit: number) =>
  (text: string): string =>
    Math.abs(Number(text)) <= limit ? String(Number(text)) : "";

/** The fields that programs read in a fixed form, with what each must be. Any other takes the text as it is typed. */
const FORMS: Partial<Record<Field, readonly [string, (text: string, country: string) => string]>> = {
  country: ["a country's name or code", parseCountry],
  latitude: ["a number from -90 to 90", coordinate(90)],
  longitude: ["a number from -180 to 180", coordinate(180)],
  updated_at: ["a date such as 2024-03-27", (text) => parseTime(text)],
  phone: [
    "a phone number",
    (text, country) => {
      const phones = text.split("|").map((one) => parsePhone(one.trim(), country));
      const texts = phones.flatMap((phone) => (phone && isPossiblePhone(phone) ? phone.text : []));
      return texts.length === phones.length ? texts.join(LIST_SEPARATOR) : "";
    },
  ],
  email: [
    "an address such as post@acme.com",
    (text) => {
      const emails = text.split("|").map((one) => parseEmail(one.trim()));
      return emails.every(Boolean) ? emails.join(LIST_SEPARATOR) : "";
    },
  ],
};

/** A value that a person typed, as it is stored. "" clears the field. */
export function cleanFieldValue(field: Field, typed: string, country: string): string {
  const text = typed.trim();
  if (text.length > MAX_FIELD_VALUE_LENGTH) {
    throw new FirmgraphError("TOO_LARGE", `A value is at most ${MAX_FIELD_VALUE_LENGTH} characters. Shorten it.`);
  }
  const form = FORMS[field];
  const value = text && form ? form[1](text, country) : text;
  if (text && !value) throw new FirmgraphError("USAGE", `"${text}" will not do as ${field}. Give ${form?.[0]}.`);
  return value;
}
