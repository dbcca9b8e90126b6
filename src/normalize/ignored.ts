import { groupBy } from "../base/collections.ts";
import type { FieldValue, SharedField } from "../model/decision.ts";
import { SHARED_FIELDS } from "../model/decision.ts";
import { AT, type FieldList, LIST_SEPARATOR } from "../model/fields.ts";
import type { Profile } from "../model/record.ts";
import { comparedValues, type Sought, sought } from "./shared-values.ts";

/** Starts the entry of `userKeys` that stands for a value that was taken out. Undoing the decision finds the record by it. */
export const IGNORED_MARK = "!";

export function markOfIgnored(field: SharedField, compared: string): string {
  return `${IGNORED_MARK}${field}:${compared}`;
}

/** The values that people have said to ignore. */
export class IgnoreList {
  private readonly byMark: ReadonlyMap<string, readonly Sought[]>;
  private readonly fields: readonly SharedField[];

  constructor(readonly values: readonly FieldValue[]) {
    this.byMark = groupBy(
      values.flatMap((value) => sought(value) ?? []),
      ({ field, compared }) => markOfIgnored(field, compared),
    );
    this.fields = SHARED_FIELDS.filter((shared) => values.some(({ field }) => field === shared));
  }

  /** Takes them out of `fields`, and returns the profile without them. */
  strip(profile: Profile, fields: FieldList): Profile {
    let left = profile;
    for (let at = 0; at < this.fields.length; at++) {
      const field = this.fields[at];
      for (const compared of comparedValues(profile, field)) {
        const mark = markOfIgnored(field, compared);
        if (!this.byMark.get(mark)?.some(({ fits }) => fits(profile))) continue;
        const shown = field === "address" ? [] : fields[AT[field]].split(LIST_SEPARATOR);
        fields[AT[field]] = shown.filter((text) => !showsValue(field, text, compared)).join(LIST_SEPARATOR);
        left = { ...left, ...without(left, field, compared), userKeys: [...left.userKeys, mark] };
      }
    }
    return left;
  }
}

/** Whether one value of a field, as it is shown, is that of a compared form. */
export function showsValue(field: SharedField, text: string, compared: string): boolean {
  return field === "phone"
    ? text.endsWith(compared)
    : field === "registration_number"
      ? text.includes(compared)
      : text === compared;
}

function without(profile: Profile, field: SharedField, compared: string): Partial<Profile> {
  switch (field) {
    case "phone":
      return { phones: profile.phones.filter(({ key }) => key !== compared) };
    case "website":
      return { sites: profile.sites.filter(({ domain }) => domain !== compared) };
    case "email":
      return { emails: profile.emails.filter((email) => email !== compared) };
    case "social":
      return { socials: profile.socials.filter((social) => social !== compared) };
    case "registration_number":
      return { registrations: profile.registrations.filter(({ number }) => number !== compared) };
    case "address":
      return { address: null };
  }
}
