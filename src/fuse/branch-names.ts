// "Acme Leeds" and "Acme - Quay Street" are names of branches. Their company is "Acme", though no record may say so.
import { isGeneric } from "../match/names/vocabulary.ts";
import { AT } from "../model/fields.ts";
import type { Name, Node, Profile } from "../model/record.ts";
import { isEntityForm } from "../normalize/legal-forms.ts";
import { parseName } from "../normalize/name.ts";
import { foldText, splitWords } from "../normalize/text.ts";
import type { Places } from "./main-location.ts";

export interface Stem {
  readonly text: string;
  readonly key: string;
}

const PIECE = /[-–—|(@:,]|[^\s|(@:,–—]+/g;
const QUALIFIES = /^([-–—|(@:,]|#\s?\d+|\d{2,})$/;
const LOOSE_END = /(\s+(at|in|on|near|store|branch|no\.?)|[\s\-–—|(@:,]+)$/i;
/** "Bank of Leeds" is not a branch of "Bank". */
const UNFINISHED = /(\s(of|and|the|for|de|del|di|du|da|do|der|von|und|et)|[&+])$/i;
const SHARED = -1;

/** For each record that is named as a branch, its name without what tells the branch. */
export function stemsOf(nodes: readonly Node[], placeOf: Places): Map<Node, Stem> {
  const named = nodes.filter(
    ({ fields, profile }) => (fields[AT.name] || fields[AT.legal_name]) && profile.names.length,
  );
  const places = new Map<string, number>();
  for (const node of named) {
    const { key } = node.profile.names[0];
    places.set(key, (places.get(key) ?? placeOf(node)) === placeOf(node) ? placeOf(node) : SHARED);
  }
  const [keys, labels] = [
    [...places],
    new Set(nodes.flatMap(({ profile }) => profile.sites.map(({ label }) => label))),
  ];
  const stems = new Map<Node, Stem>();
  for (const node of named) {
    const place = placeOf(node);
    const startsAnother = (start: string): boolean =>
      keys.some(([key, other]) => other !== place && key.startsWith(start));
    const [name] = node.profile.names;
    if (startsAnother(name.key)) continue;
    const cuts = cutsOf(node.fields[AT.name] || node.fields[AT.legal_name], node.profile);
    const stem =
      cuts.find(({ key, isPlace, isTelling }) => isPlace && (labels.has(key) || (isTelling && startsAnother(key)))) ??
      cuts.find(({ key }) => labels.has(key) && startsAnother(key));
    if (stem) stems.set(node, stem);
  }
  return stems;
}

/** Each start of a name that could be a name, the shortest first, and whether a place or a store's number follows it. */
function cutsOf(
  text: string,
  { names: [name], city, address, region }: Profile,
): (Stem & { isPlace: boolean; isTelling: boolean })[] {
  const isPlaceWord = (word: string): boolean =>
    word === region ||
    city?.words.includes(word) === true ||
    (address?.words.includes(word) === true && !isGeneric(word));
  return [...text.matchAll(PIECE)].flatMap(({ 0: piece, index }) => {
    const start = text.slice(0, index).replace(LOOSE_END, "").replace(LOOSE_END, "");
    const stem: Name | null = start && !UNFINISHED.test(start) ? parseName(start) : null;
    if (!stem || (isEntityForm(name.form) && stem.form !== name.form)) return [];
    const isPlace = QUALIFIES.test(piece) || isPlaceWord(splitWords(foldText(piece))[0] ?? "");
    return { text: start, key: stem.key, isPlace, isTelling: stem.words.some((word) => !isGeneric(word)) };
  });
}
