import { distance } from "fastest-levenshtein";

/** A warning for each key of a request that is not one of `known`. To refuse it would break callers that send one today. */
export function strayKeyWarnings(request: object, known: readonly string[]): string[] {
  const strays = Object.entries(request).filter(([key, value]) => value !== undefined && !known.includes(key));
  return strays.slice(0, 10).map(([key]) => {
    const shown = key.slice(0, 60);
    const meant = known.find(
      (other) => distance(other.toLowerCase(), shown.toLowerCase()) <= Math.min(2, other.length / 3),
    );
    const hint = meant
      ? `Did you mean "${meant}"?`
      : known.length
        ? `The keys are: ${known.join(", ")}.`
        : "It takes none.";
    return `The request has the unknown key "${shown}", which was ignored. ${hint}`;
  });
}
