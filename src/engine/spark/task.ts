import { internTexts } from "../../base/intern.ts";
import { JobContext } from "./context.ts";
import { REPORTS } from "./driver.ts";
import type { Setup } from "./job.ts";
import { channel, Inbox, type Line, Outbox } from "./mail.ts";
import type { Step } from "./step.ts";
import { link } from "./steps/blocks.ts";
import { gatherParts, joinChains } from "./steps/chains.ts";
import { answer, ask, settle } from "./steps/claims.ts";
import { connect } from "./steps/components.ts";
import { form, gatherRelatives, nameFamilies } from "./steps/families.ts";
import { fetch } from "./steps/fetch.ts";
import { countHeirs, inherit, recall } from "./steps/ids.ts";
import { index, offer } from "./steps/keys.ts";
import { group, route } from "./steps/neighbourhoods.ts";
import { introduce, pair, score } from "./steps/pairs.ts";
import { detect, parse, survey } from "./steps/parse.ts";
import { nameCompanies, nameLocations } from "./steps/publish.ts";
import { identify, normalise } from "./steps/records.ts";

const STEPS: readonly Step<never, unknown>[] = [
  ...[fetch, survey, parse, detect, recall, identify, normalise],
  ...[offer, index, introduce, pair, score, connect, route, group, gatherParts, joinChains],
  ...[inherit, countHeirs, nameCompanies, nameLocations],
  ...[ask, answer, settle, link, gatherRelatives, form, nameFamilies],
];

/** Runs one partition of a step. Except in `fetch`, every line has that partition for its address, and there is at least one. */
export async function runTask(
  name: string,
  setup: Setup,
  given: unknown,
  input: Iterator<Line>,
  write: (line: Line) => void,
): Promise<void> {
  const step = STEPS.find((each) => each.name === name) as Step<unknown, unknown>;
  const first = input.next();
  if (first.done) return;
  function* lines(): Generator<Line> {
    for (let next = first; !next.done; next = input.next()) yield next.value;
  }
  for (const part of [...setup.layouts, ...setup.decisions]) internTexts(part);
  const { partitions } = setup;
  const out = new Outbox(partitions, write);
  const task = { context: new JobContext(setup), partition: first.value.address, partitions, out };
  const report =
    "run" in step
      ? step.run({ ...task, inbox: new Inbox(lines()) }, given)
      : await step.stream({ ...task, lines: lines() }, given);
  if (report !== undefined) out.post(channel(REPORTS), 0, report);
  out.flush();
}
