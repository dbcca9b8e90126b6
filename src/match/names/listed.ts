/** The lists of the lexicon. A country is in the common list too. */
export const Listed = { common: 1, known: 2, uncommon: 3, country: 4 } as const;
