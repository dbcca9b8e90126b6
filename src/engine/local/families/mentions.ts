// Finds the company that a source means by a key, a registration number or a name.
import { hashText } from "../../../base/hash.ts";
import { MAX_BLOCK, startKey } from "../../../match/family/blocks.ts";
import { type KinName, unpackKin } from "../../../match/family/kin.ts";
import { registrationKey } from "../../../match/registrations.ts";
import type { Mention } from "../../../model/family.ts";
import { type Node, parseRef } from "../../../model/record.ts";
import { isEntityForm } from "../../../normalize/legal-forms.ts";
import { parseName } from "../../../normalize/name.ts";
import { parseRegistration } from "../../../normalize/registration.ts";
import { runTogether, squash } from "../../../normalize/text.ts";
import { readBlocks, readKin } from "../../../store/family/blocks.ts";
import { companiesWithKey, hasRecordOfSource, type Named, type StoredClaim } from "../../../store/family/claims.ts";
import { companiesOfRecords, readMembership } from "../../../store/members.ts";
import type { Workspace } from "../workspace.ts";

/** A shorter one is as likely a row's id. */
const LEAST_NUMBER_LENGTH = 8;
const MOST_NAMESAKES = 5 * MAX_BLOCK;

function numberIn(text: string): string | undefined {
  const isCode = text.length >= LEAST_NUMBER_LENGTH && /\d\d/.test(text);
  return isCode ? parseRegistration(text, "", "")?.number : undefined;
}

function nameIn(text: string): Pick<KinName, "words" | "form"> | undefined {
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

/** The companies that a statement names. Its status is "accepted" unless that alone shows a fault. */
export function companiesNamedBy(workspace: Workspace, claim: StoredClaim): Named {
  const { connection } = workspace;
  const own = claim.record === null ? undefined : readMembership(connection, claim.record)?.company;
  const children = own ? [own] : companiesMeant(workspace, claim, claim.child, undefined);
  const nobody = { childCompany: null, parentCompany: null, missing: null, isStranger: false };
  if (children.length !== 1) return { ...nobody, status: children.length ? "ambiguous" : "unknown_child" };
  const [childCompany] = children;
  const parents = companiesMeant(workspace, claim, claim.parent, childCompany);
  if (parents.length > 1) return { ...nobody, childCompany, status: "ambiguous" };
  if (parents[0] === childCompany)
    return { ...nobody, childCompany, status: namesItself(workspace, claim) ? "self" : "same_company" };
  if (parents.length) return { ...nobody, childCompany, parentCompany: parents[0], status: "accepted" };

  const name = nameIn(claim.parent.name);
  const names = unpackKin(readKin(connection, childCompany) as string).names;
  const isStranger = name !== undefined && names.every(({ words }) => words[0] !== name.words[0]);
  const { id } = claim.parent;
  const missing = name
    ? `name ${runTogether(name.words)}`
    : numberIn(id)
      ? `number ${squash(id)}`
      : `key ${claim.source}:${id}`;
  return { ...nobody, childCompany, missing, isStranger, status: "missing_parent" };
}

/** The top of a group is often listed as its own parent. */
function namesItself(workspace: Workspace, { record, child, parent }: StoredClaim): boolean {
  if (record === null) return child.id ? child.id === parent.id : child.name === parent.name;
  const { key, profile } = workspace.node(record) as Node;
  const number = numberIn(parent.id);
  if (parent.id) return key === parent.id || profile.registrations.some((own) => own.number === number);
  return key === parent.name || profile.parent?.key === profile.names[0]?.key;
}

function companiesMeant(
  workspace: Workspace,
  claim: StoredClaim,
  { id, name }: Mention,
  child: number | undefined,
): number[] {
  for (const text of [id, name].filter(Boolean)) {
    const found = byKey(workspace, claim, text) ?? byNumber(workspace, text);
    if (found.length) return found;
  }
  return byName(workspace, claim, name, child);
}

/** A record's parent has its key in the same source. A file of relations may mean any. */
function byKey({ connection }: Workspace, { record, source }: StoredClaim, text: string): number[] | undefined {
  const ref = parseRef(text);
  const exact = ref ? companiesWithKey(connection, ref.key, ref.source) : [];
  const found = exact.length ? exact : companiesWithKey(connection, text, record === null ? null : source);
  return found.length ? found : undefined;
}

function byNumber(workspace: Workspace, text: string): number[] {
  const number = numberIn(text);
  const holders = number ? workspace.index.holders(registrationKey(number)) : [];
  return holders.length ? companiesOfRecords(workspace.connection, holders).map(({ company }) => company) : [];
}

/** Of several with the name: another than the child, then one with the same legal form, then one of the same source. */
function byName(
  { connection }: Workspace,
  { sourceId }: StoredClaim,
  text: string,
  child: number | undefined,
): number[] {
  const name = nameIn(text);
  if (!name) return [];
  const lines = readBlocks(connection, [startKey(name.words)], MOST_NAMESAKES + 1)[0][1].split("\n");
  if (lines.length > MOST_NAMESAKES) return [0, 0];
  const key = runTogether(name.words);
  let found = lines.filter(Boolean).flatMap((line) => {
    const cut = line.lastIndexOf(" ");
    const own = unpackKin(line.slice(0, cut)).names.find(
      ({ words, form }) => runTogether(words) === key && (!form || !name.form || form === name.form),
    );
    return own ? { company: Number(line.slice(cut + 1)), form: own.form } : [];
  });
  const preferences: ((each: (typeof found)[number]) => boolean)[] = [
    ({ company }) => company !== child,
    ({ form }) => form === name.form,
    ({ company }) => hasRecordOfSource(connection, company, sourceId),
  ];
  for (const isPreferred of preferences)
    if (found.length > 1 && found.some(isPreferred)) found = found.filter(isPreferred);
  return found.map(({ company }) => company);
}
