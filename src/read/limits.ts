export const MAX_ROW_CHARACTERS = 1_000_000;
export const MAX_COLUMNS = 2_000;

/** How many rows are looked at to tell which column is which. */
export const SAMPLE_ROWS = 1_000;
