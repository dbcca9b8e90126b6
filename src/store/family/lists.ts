/** Ids or keys as the argument of `json_each`. */
export function listOf(numbers: readonly number[] | Int32Array): string {
  return `[${numbers.join()}]`;
}
