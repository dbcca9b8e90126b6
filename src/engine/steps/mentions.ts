// Finds the company that a source means by a key, a registration number or a name.
import { hashText } from "../../base/hash.ts";
import { MAX_BLOCK, startKey } from "../../match/family/blocks.ts";
import { type CompanyName, unpackCompanyProfile } from "../../match/family/company-profile.ts";
import type { ClaimRank, ClaimStatus, Mention } from "../../model/family.ts";
import { type Node, parseRef } from "../../model/record.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { parseName } from "../../normalize/name.ts";
import { cleanMention } from "../../normalize/parent.ts";
import { parseRegistration } from "../../normalize/registration.ts";
import { runTogether, squash } from "../../normalize/text.ts";
import type { End, RelationColumns } from "../../read/relations.ts";

/** A source's statement that one company is another's parent. */
export interface Relation {
  readonly child: Mention;
  readonly parent: Mention;
  readonly rank: ClaimRank;
}

export interface Stated extends Relation {
  readonly source: string;
  /** Where a record makes the statement: its company, and whether it gives its own key, number or name as the parent. */
  readonly own?: { readonly company: number; readonly namesItself: boolean };
}

/** Where mentions are looked up. What it is asked of a mention has one of the mention's handles. */
export interface Directory {
  /** In one source, or in any. */
  companiesWithKey(key: string, source: string | null): number[];
  companiesWithNumber(number: string): number[];
  /** A line for each company of a block, as `relate` takes them. More than `MOST_NAMESAKES` may be cut short. */
  linesOfBlock(block: number): string[];
  hasRecordOf(company: number, source: string): boolean;
}

/** The companies that a statement names. */
export interface Meaning {
  readonly childCompany: number | null;
  readonly parentCompany: number | null;
  /** Equal for statements of one parent that is missing. */
  readonly missing: string | null;
  readonly status: ClaimStatus;
}

/** A shorter one is as likely a row's id. */
const LEAST_NUMBER_LENGTH = 8;
export const MOST_NAMESAKES = 5 * MAX_BLOCK;
export const NOBODY: Mention = { id: "", name: "" };

/** A row's relation, or why it is rejected. Nothing for one that names no parent, has ended, or is of another kind. */
export function relationIn(columns: RelationColumns, cells: readonly string[]): Relation | string | undefined {
  const mentionAt = ({ id, name }: End): Mention => cleanMention(cells[id] ?? "", cells[name] ?? "");
  const [child, parent, rank] = [mentionAt(columns.child), mentionAt(columns.parent), columns.rankOf(cells)];
  if (!child.id && !child.name) return "it names no child";
  return rank === undefined || (!parent.id && !parent.name) ? undefined : { child, parent, rank };
}

export function contentOfRelation({ child, parent, rank }: Relation): string {
  return [child.id, child.name, parent.id, parent.name, rank].join("\t");
}

function numberIn(text: string): string | undefined {
  const isCode = text.length >= LEAST_NUMBER_LENGTH && /\d\d/.test(text);
  return isCode ? parseRegistration(text, "", "")?.number : undefined;
}

function nameIn(text: string): Pick<CompanyName, "words" | "form"> | undefined {
  const name = text ? parseName(text) : null;
  if (!name) return undefined;
  const isEntity = isEntityForm(name.form);
  return { words: isEntity ? name.words.slice(0, name.headLength) : name.words, form: isEntity ? name.form : "" };
}

/** A change to the company that a mention means has one of these among its own handles or blocks. */
export function handlesOf({ id, name }: Mention): number[] {
  const keys = [id, name].flatMap((text) => [text, parseRef(text)?.key, numberIn(text)]);
  const words = nameIn(name)?.words;
  return [...keys.flatMap((key) => (key ? hashText(key) : [])), ...(words ? [startKey(words)] : [])];
}

export function handlesOfRecord({ key, profile }: Node): number[] {
  return [key, ...profile.registrations.map(({ number }) => number)].map((text) => hashText(text));
}

/** Its status is "accepted" unless the companies alone show a fault. */
export function meaningOf(directory: Directory, stated: Stated): Meaning {
  const { own, child, parent, source } = stated;
  const children = own ? [own.company] : companiesMeant(directory, stated, child, undefined);
  const nobody = { childCompany: null, parentCompany: null, missing: null };
  if (children.length !== 1) return { ...nobody, status: children.length ? "ambiguous" : "unknown_child" };
  const [childCompany] = children;
  const parents = companiesMeant(directory, stated, parent, childCompany);
  if (parents.length > 1) return { ...nobody, childCompany, status: "ambiguous" };
  if (parents[0] === childCompany) {
    const isSelf = own?.namesItself ?? (child.id ? child.id === parent.id : child.name === parent.name);
    return { ...nobody, childCompany, status: isSelf ? "self" : "same_company" };
  }
  if (parents.length) return { ...nobody, childCompany, parentCompany: parents[0], status: "accepted" };

  const name = nameIn(parent.name);
  const byId = numberIn(parent.id) ? `number ${squash(parent.id)}` : `key ${source}:${parent.id}`;
  return {
    ...nobody,
    childCompany,
    missing: name ? `name ${runTogether(name.words)}` : byId,
    status: "missing_parent",
  };
}

/** Whether a missing parent has another name than the company with this packed company profile. */
export function isStrangerTo(companyProfile: string, parent: Mention): boolean {
  const name = nameIn(parent.name);
  return (
    name !== undefined && unpackCompanyProfile(companyProfile).names.every(({ words }) => words[0] !== name.words[0])
  );
}

/** The top of a group is often listed as its own parent. */
export function namesItself({ key, profile }: Node, parent: Mention): boolean {
  const number = numberIn(parent.id);
  if (parent.id) return key === parent.id || profile.registrations.some((own) => own.number === number);
  return key === parent.name || profile.parent?.key === profile.names[0]?.key;
}

function companiesMeant(
  directory: Directory,
  stated: Stated,
  { id, name }: Mention,
  child: number | undefined,
): number[] {
  for (const text of [id, name].filter(Boolean)) {
    const number = numberIn(text);
    const found = byKey(directory, stated, text) ?? (number ? directory.companiesWithNumber(number) : []);
    if (found.length) return found;
  }
  return byName(directory, stated, name, child);
}

/** A record's parent has its key in the same source. A file of relations may mean any. */
function byKey(directory: Directory, { own, source }: Stated, text: string): number[] | undefined {
  const ref = parseRef(text);
  const exact = ref ? directory.companiesWithKey(ref.key, ref.source) : [];
  const found = exact.length ? exact : directory.companiesWithKey(text, own ? source : null);
  return found.length ? found : undefined;
}

/** Of several with the name: another than the child, then one with the same legal form, then one of the same source. */
function byName(directory: Directory, { source }: Stated, text: string, child: number | undefined): number[] {
  const name = nameIn(text);
  if (!name) return [];
  const lines = directory.linesOfBlock(startKey(name.words));
  if (lines.length > MOST_NAMESAKES) return [0, 0];
  const key = runTogether(name.words);
  let found = lines.filter(Boolean).flatMap((line) => {
    const cut = line.lastIndexOf(" ");
    const own = unpackCompanyProfile(line.slice(0, cut)).names.find(
      ({ words, form }) => runTogether(words) === key && (!form || !name.form || form === name.form),
    );
    return own ? { company: Number(line.slice(cut + 1)), form: own.form } : [];
  });
  const preferences: ((each: (typeof found)[number]) => boolean)[] = [
    ({ company }) => company !== child,
    ({ form }) => form === name.form,
    ({ company }) => directory.hasRecordOf(company, source),
  ];
  for (const isPreferred of preferences)
    if (found.length > 1 && found.some(isPreferred)) found = found.filter(isPreferred);
  return found.map(({ company }) => company);
}
