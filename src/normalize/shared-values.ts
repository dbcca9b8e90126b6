// The values by which records meet, each in the one form that is compared.
import { NONE } from "../base/collections.ts";
import type { FieldValue, SharedField } from "../model/decision.ts";
import type { Address, Profile } from "../model/record.ts";
import { parseAddress } from "./address.ts";
import { parsePhone } from "./phone.ts";

export function streetText({ numbers, street }: Address): string {
  return `${numbers.length ? numbers[numbers.length - 1] : ""} ${street[street.length - 1]}`;
}

export function comparedValues(profile: Profile, field: SharedField): readonly string[] {
  switch (field) {
    case "phone":
      return profile.phones.map(({ key }) => key);
    case "website":
      return profile.sites.map(({ domain }) => domain);
    case "email":
      return profile.emails;
    case "social":
      return profile.socials;
    case "registration_number":
      return profile.registrations.map(({ number }) => number);
    case "address":
      return profile.address ? [streetText(profile.address)] : NONE;
  }
}

/** A value as a person names it, ready to be looked for. */
export interface Sought extends FieldValue {
  /** As `comparedValues` gives it. */
  readonly compared: string;
  /** For a profile that has the compared form: whether it has the value itself. */
  fits(profile: Profile): boolean;
}

/** A phone or an address is read as it is written. Any other value must be in its compared form already. */
export function sought({ field, value }: FieldValue): Sought | undefined {
  if (field === "phone") {
    const phone = parsePhone(value, "");
    const agrees = ({ key, callingCode }: Profile["phones"][number]): boolean =>
      key === phone?.key && (!callingCode || !phone.callingCode || callingCode === phone.callingCode);
    return phone ? { field, value, compared: phone.key, fits: ({ phones }) => phones.some(agrees) } : undefined;
  }
  if (field !== "address") return { field, value, compared: value, fits: () => true };
  const address = parseAddress(value, { places: () => [], postcode: "" });
  return address
    ? { field, value, compared: streetText(address), fits: (profile) => isAt(profile, address) }
    : undefined;
}

/** It is any unit at that door. If both name a town, that must agree too. */
function isAt({ address, city, postcode }: Profile, wanted: Address): boolean {
  const own = address as Address;
  if (!wanted.street.every((word) => own.words.includes(word))) return false;
  const beyond = ({ words, street, numbers }: Address): string[] =>
    words.filter((word) => !street.includes(word) && !numbers.includes(word));
  const [asked, known] = [
    beyond(wanted),
    [...beyond(own), ...(city?.words ?? []), ...(postcode ? [postcode.toLowerCase()] : [])],
  ];
  return !asked.length || !known.length || asked.some((word) => known.includes(word));
}

export function hasValue(profile: Profile, value: Sought): boolean {
  return comparedValues(profile, value.field).includes(value.compared) && value.fits(profile);
}
