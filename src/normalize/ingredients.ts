// What the normaliser's results depend on, besides its code.
import countryNames from "./data/country-names.json" with { type: "json" };
import currencies from "./data/currencies.json" with { type: "json" };
import hanVariants from "./data/han-variants.json" with { type: "json" };
import legalForms from "./data/legal-forms.json" with { type: "json" };
import nameNotes from "./data/name-notes.json" with { type: "json" };
import nameWords from "./data/name-words.json" with { type: "json" };
import placeholders from "./data/placeholders.json" with { type: "json" };
import platforms from "./data/platforms.json" with { type: "json" };
import registrations from "./data/registrations.json" with { type: "json" };
import streetWords from "./data/street-words.json" with { type: "json" };
import unspacedWords from "./data/unspaced-words.json" with { type: "json" };

export const WORD_LISTS = {
  countryNames,
  currencies,
  hanVariants,
  legalForms,
  nameNotes,
  nameWords,
  placeholders,
  platforms,
  registrations,
  streetWords,
  unspacedWords,
};

export const NORMALISING_PACKAGES = [
  "any-ascii",
  "email-providers",
  "fastest-levenshtein",
  "i18n-iso-countries",
  "iconv-lite",
  "iso-3166",
  "libphonenumber-js",
  "stdnum",
  "tldts",
];
