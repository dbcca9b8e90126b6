/** The lists of the lexicon. */
export const Listed = { common: 1, known: 2, uncommon: 3 } as const;
