// What a person types, as the values that it may mean.

import type { Workspace } from "../../engine/local/workspace.ts";
import { keyOfValue } from "../../match/candidates/value-keys.ts";
import type { SharedField } from "../../model/decision.ts";
import { LIST_SEPARATOR } from "../../model/fields.ts";
import type { Node } from "../../model/record.ts";
import { parseCountry } from "../../normalize/country.ts";
import table from "../../normalize/data/registrations.json" with { type: "json" };
import { parseEmail } from "../../normalize/email.ts";
import { showsValue } from "../../normalize/ignored.ts";
import { parsePhone } from "../../normalize/phone.ts";
import { cleanRegistration, parseRegistration } from "../../normalize/registration.ts";
import { hasValue, type Sought, sought } from "../../normalize/shared-values.ts";
import { parseLink } from "../../normalize/website.ts";
import { valuesSetByHand } from "../../store/decisions.ts";
import { companiesOfRecords } from "../../store/members.ts";

const MOST_READ_HOLDERS = 5000;

function textsOf(field: SharedField, text: string, country: string): (string | undefined)[] {
  const link = field === "website" || field === "social" ? parseLink(text) : undefined;
  switch (field) {
    case "phone": {
      // With no country, a number may start with a calling code or with a trunk prefix.
      const bare = text.replace(/^tel:/i, "").replace(/^\D*0+/, "");
      const ways = text.includes("+") ? [text] : [text, `+${bare}`, bare];
      return ways.map((way) => parsePhone(way.replace(/^tel:/i, ""), country)?.text);
    }
    case "website":
      return [link?.kind === "site" ? link.site.domain : undefined];
    case "social":
      return [link?.kind === "profile" ? link.profile : undefined];
    case "email":
      return [parseEmail(text)];
    case "registration_number": {
      // Which part of a number names the company depends on its country.
      const countries = cleanRegistration(text) ? (country ? [country] : ["", ...Object.keys(table.countries)]) : [];
      return countries.flatMap((each) => ["", "vat"].map((header) => parseRegistration(text, header, each)?.number));
    }
    case "address":
      return [text];
  }
}

/** The likeliest first. `country` helps to read a phone or a number. */
export function readingsOf(field: SharedField, text: string, country = ""): Sought[] {
  const texts = new Set(textsOf(field, text.trim(), country && parseCountry(country)));
  return [...texts].flatMap((value) => (value && sought({ field, value })) || []);
}

/** Those for which a person has set it, and then those with the most records that have it. */
export function companiesWithValue(workspace: Workspace, value: Sought): number[] {
  const isIt = (text: string): boolean =>
    readingsOf(value.field, text).some(({ compared }) => compared === value.compared);
  const byHand = valuesSetByHand(workspace.connection, value.field).filter((set) =>
    set.value.split(LIST_SEPARATOR).some(isIt),
  );
  return [...new Set([...byHand.map(({ company }) => company), ...companiesOfHolders(workspace, value)])];
}

/** Keys are hashes, so records are read to be sure. */
function companiesOfHolders(workspace: Workspace, value: Sought): number[] {
  const holders = workspace.index.holders(keyOfValue(value.field, value.compared));
  const has = (record: number): boolean => hasValue((workspace.node(record) as Node).profile, value);
  if (value.field === "address")
    return companiesOfRecords(workspace.connection, holders.slice(0, MOST_READ_HOLDERS).filter(has)).map(
      ({ company }) => company,
    );
  return companiesOfRecords(workspace.connection, holders).flatMap(({ company, record }, at) =>
    at >= MOST_READ_HOLDERS || has(record) ? company : [],
  );
}

/** A compared value as the record shows it, which `readingsOf` reads back. */
export function shownValue({ values }: Node, field: SharedField, compared: string): string {
  if (field === "address") {
    const { address = compared, city } = values;
    return city && !address.toLowerCase().includes(city.toLowerCase()) ? `${address}, ${city}` : address;
  }
  return values[field]?.split(LIST_SEPARATOR).find((text) => showsValue(field, text, compared)) ?? compared;
}
