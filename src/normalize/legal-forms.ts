// The legal forms of the world, and what two of them say about whether their holders are one entity.
import { once } from "../base/collections.ts";
import table from "./data/legal-forms.json" with { type: "json" };

export interface LegalForm {
  readonly id: string;
  /** `any` goes with every form, as "Company" does. `members` has no shares, and a `partnership` has a general partner. */
  readonly kind: string;
  /** Where it is at home, its chief home first. None means everywhere. */
  readonly countries: readonly string[];
  /** It may stand before the name. */
  readonly leads: boolean;
  readonly spellings: readonly string[];
}

/**
 * `alike` forms are one form in two languages. A company may have `changed` from one to the other, or be misfiled
 * under it, and the same is seldom true of `unlike` forms. `foreign` forms have no country in common.
 */
export type FormRelation = "unknown" | "same" | "alike" | "changed" | "unlike" | "foreign";

const WRITTEN: Record<string, { kind: string; countries?: string; leads?: boolean; spellings: string }> = table.forms;

export const legalForms = once(
  (): ReadonlyMap<string, LegalForm> =>
    new Map(
      Object.entries(WRITTEN).map(([id, { kind, countries, leads = false, spellings }]) => [
        id,
        { id, kind, countries: countries?.split(" ") ?? [], leads, spellings: spellings ? spellings.split(", ") : [] },
      ]),
    ),
);

/** Whether the form speaks of a legal entity. A shop sign may end in "& Co". */
export function isEntityForm(id: string): boolean {
  return id !== "" && id !== "co";
}

export function isAtHome({ countries }: LegalForm, country: string): boolean {
  return countries.includes(country);
}

/** Of the forms in one name, the one that the entity has: a GmbH & Co. KG is a KG. */
export function governingForm(first: LegalForm | undefined, next: LegalForm): LegalForm {
  if (!first || first.id === "co") return next;
  return next.kind === "any" || (first.kind === "partnership" && next.kind !== first.kind) ? first : next;
}

/** `country` is where the two holders are, or "". */
export function relateForms(a: string, b: string, country: string): FormRelation {
  if (a === b) return isEntityForm(a) ? "same" : "unknown";
  const x = legalForms().get(a);
  const y = legalForms().get(b);
  if (!x || !y || x.kind === "any" || y.kind === "any") return "unknown";
  if (translates(x, y, country) || translates(y, x, country)) return "alike";
  if (!shareHome(x, y, country)) return "foreign";
  return x.kind === y.kind ? "changed" : "unlike";
}

/** With no country given, it must be the chief home of one: a GmbH and a SAS meet only in Luxembourg. */
function shareHome(x: LegalForm, y: LegalForm, country: string): boolean {
  const homes = x.countries.filter((home) => isAtHome(y, home));
  const areTranslated = (home: string): boolean => translates(x, y, home) || translates(y, x, home);
  return homes.some((home) => country || home === x.countries[0] || home === y.countries[0] || areTranslated(home));
}

function translates(form: LegalForm, other: LegalForm, country: string): boolean {
  return table.translations.some(
    ({ of, forms, in: where }) =>
      of === form.id && forms.split(" ").includes(other.id) && (!where || (country !== "" && where.includes(country))),
  );
}
