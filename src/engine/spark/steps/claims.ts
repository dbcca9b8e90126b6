// Finds the companies that statements of a parent name. A statement asks about its handles, and is told what has them.
import { groupBy } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import type { SettledClaim } from "../../steps/form.ts";
import {
  contentOfRelation,
  type Directory,
  handlesOf,
  MOST_NAMESAKES,
  meaningOf,
  type Stated,
} from "../../steps/mentions.ts";
import { CLAIMS, JOINS, KEPT } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { addressOfBlock, BLOCKS } from "./blocks.ts";

/** A company has a record with a key in a source, or with no source, a registration number. */
type Fact = [text: string, company: number, source?: string];
type BlockEntry = NonNullable<(typeof BLOCKS)["message"]>;

/** Both go to the address that a block with the same handle would have. */
const FACTS = channel<Fact>("facts");
const QUESTIONS = channel<[handle: number, asker: number]>("questions");
const ANSWERS = channel<[facts: Fact[], block: BlockEntry[]]>("answers");
/** To the child. */
export const SETTLED_CLAIMS = channel<Omit<SettledClaim, "isStranger">>("settled-claims");

/** Two companies with one number make a mention of it ambiguous, and more tell nothing new. */
const MOST_HOLDERS = 2;

/** `told` has what the task has sent of numbers, which all the stores of a chain may share. */
export function sendFacts(
  { context, out }: Task,
  { source, key, company, numbers }: { source: string; key: string; company: number; numbers: readonly string[] },
  told: Set<string>,
): void {
  out.send(FACTS, addressOfBlock(hashText(key)), [key, company, source]);
  for (const number of context.setup.config.match.rules.registration_number === "off" ? [] : numbers) {
    if (told.has(`${company} ${number}`)) continue;
    told.add(`${company} ${number}`);
    out.send(FACTS, addressOfBlock(hashText(number)), [number, company]);
  }
}

export const ask: Step = {
  name: "ask",
  reads: [CLAIMS],
  run({ inbox, out, partition }) {
    const handles = new Set(inbox.all(CLAIMS).flatMap(({ child, parent }) => [child, parent].flatMap(handlesOf)));
    for (const handle of handles) out.send(QUESTIONS, addressOfBlock(handle), [handle, partition]);
  },
};

export const answer: Step = {
  name: "answer",
  reads: [BLOCKS],
  takes: [QUESTIONS, FACTS],
  run({ inbox, out }) {
    const facts = groupBy(inbox.each(FACTS), ([text]) => hashText(text));
    const blocks = groupBy(inbox.each(BLOCKS), ([block]) => block);
    for (const [handle, questions] of groupBy(inbox.each(QUESTIONS), ([asked]) => asked)) {
      const all = facts.get(handle) ?? [];
      const ofNumbers = new Map(all.flatMap((fact) => (fact[2] === undefined ? [[fact[1], fact]] : [])));
      const known = [...all.filter((fact) => fact[2] !== undefined), ...[...ofNumbers.values()].slice(0, MOST_HOLDERS)];
      const block = blocks.get(handle)?.slice(0, MOST_NAMESAKES + 1) ?? [];
      if (known.length || block.length) for (const [, asker] of questions) out.send(ANSWERS, asker, [known, block]);
    }
  },
};

/** Reports how many joins it has made. */
export const settle: Step<void, number> = {
  name: "settle",
  takes: [CLAIMS, ANSWERS],
  run({ inbox, out, partition }) {
    const directory = directoryOf(inbox.all(ANSWERS));
    const seen = new Set<string>();
    const isRepeat = (stated: Stated): boolean =>
      seen.size === seen.add(`${stated.source}:${contentOfRelation(stated)}`).size;
    let joins = 0;
    for (const stated of inbox.each(CLAIMS)) {
      const { source, child, parent, rank, own } = stated;
      if (!own && isRepeat(stated)) continue;
      if (!own) out.send(KEPT.relations, partition, [source, { child, parent, rank }]);
      const { childCompany, parentCompany, missing } = meaningOf(directory, stated);
      const above = parentCompany ?? (missing && hashText(missing));
      if (!childCompany || !above) continue;
      out.send(SETTLED_CLAIMS, childCompany, { childCompany, parentCompany, missing, parent, rank, source });
      out.numbersFor(JOINS, childCompany).push(childCompany, above);
      joins++;
    }
    return joins;
  },
};

function directoryOf(answers: readonly [Fact[], BlockEntry[]][]): Directory {
  const facts = groupBy(
    answers.flatMap(([known]) => known),
    ([text]) => text,
  );
  const entries = answers.flatMap(([, block]) => block);
  const blocks = groupBy(entries, ([block]) => block);
  const sources = new Map(entries.map(([, line, own]) => [Number(line.slice(line.lastIndexOf(" ") + 1)), own]));
  const companies = (text: string, fits: (source: string | undefined) => boolean): number[] => [
    ...new Set(facts.get(text)?.flatMap(([, company, source]) => (fits(source) ? company : []))),
  ];
  return {
    companiesWithKey: (key, wanted) =>
      companies(key, (source) => source !== undefined && source === (wanted ?? source)),
    companiesWithNumber: (number) => companies(number, (source) => source === undefined),
    linesOfBlock: (block) => blocks.get(block)?.map(([, line]) => line) ?? [],
    hasRecordOf: (company, source) => sources.get(company)?.includes(source) === true,
  };
}
