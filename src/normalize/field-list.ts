import { plus } from "../base/collections.ts";
import { LIST_SEPARATOR } from "../model/fields.ts";

/** A record is matched on this many values of a field.  */
export const MAX_MATCHED_VALUES = 8;

/** Past this, a field's values stay in the raw cells alone. */
export const MAX_SHOWN_VALUES = 1000;

/** The list with a value that it lacks. "" is no value. */
export function withValue(list: readonly string[], value: string | undefined): readonly string[] {
  return !value || list.length === MAX_SHOWN_VALUES || list.includes(value) ? list : plus(list, value);
}

export function joinValues(list: readonly string[]): string {
  return list.length > 1 ? list.join(LIST_SEPARATOR) : list.length ? list[0] : "";
}

export function matchedValues<T>(list: readonly T[]): readonly T[] {
  return list.length > MAX_MATCHED_VALUES ? list.slice(0, MAX_MATCHED_VALUES) : list;
}
