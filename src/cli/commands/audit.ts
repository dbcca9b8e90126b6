import { createInterface } from "node:readline/promises";
import type { Command } from "commander";
import type { Audit, AuditAnswer, AuditOptions, AuditQuestion } from "../../service/audit/audit.ts";
import type { Estimate } from "../../service/audit/estimate.ts";
import type { Firmgraph } from "../../service/firmgraph.ts";
import type { CommonFlags } from "../command.ts";
import { command, wholeNumber, withDatabase } from "../command.ts";
import { count, describeValues, number, percent, print, table, when } from "../terminal.ts";

interface Flags extends CommonFlags, AuditOptions {
  readonly new?: boolean;
}

const KEYS: Readonly<Record<string, AuditAnswer>> = { y: "yes", n: "no", s: "skip" };

export function auditCommand(): Command {
  return command("audit", "estimate precision and recall from your answers to a random sample")
    .option("--new", "draw a new sample, and forget the answers to the last")
    .option("--seed <number>", "for a new sample that can be drawn again", wholeNumber)
    .option("--limit <number>", "how many of the next questions to show (default: 5)", wholeNumber)
    .action(async (flags: Flags) => {
      const isAsking = process.stdin.isTTY && process.stdout.isTTY && !flags.json;
      await withDatabase(
        flags,
        async (firmgraph) => {
          const audit = (!flags.new && firmgraph.audit(flags)) || (await firmgraph.startAudit(flags));
          return isAsking ? ask(firmgraph, audit) : audit;
        },
        (audit) => (isAsking ? renderEstimates(audit) : render(audit)),
      );
    });
}

async function ask(firmgraph: Firmgraph, first: Audit): Promise<Audit> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("q")));
  let audit = first;
  try {
    while (audit.questions.length) {
      print(["", ...renderQuestion(audit.questions[0])]);
      const typed = terminal.question(`${audit.answers} answered. Yes, no, skip or quit (y/n/s/q)? `).catch(() => "q");
      const key = (await Promise.race([typed, closed])).trim().charAt(0).toLowerCase();
      if (key === "q") break;
      if (KEYS[key]) audit = await firmgraph.answerAudit([audit.questions[0].id], KEYS[key]);
    }
    return audit;
  } finally {
    terminal.close();
  }
}

function renderQuestion({ id, a, b }: AuditQuestion): string[] {
  return [
    `${id}: One company?`,
    ...table(
      [a, b].map(({ ref, fields }) => [ref, describeValues(fields)]),
      "  ",
    ),
  ];
}

function render(audit: Audit): string[] {
  const [next] = audit.questions;
  return [
    ...audit.questions.flatMap((question) => [...renderQuestion(question), ""]),
    ...renderEstimates(audit),
    next
      ? `Answer in order, with "firmgraph answer yes ${next.id}", or with no or skip.`
      : "Every question has been answered.",
  ];
}

export function renderEstimates({
  precision,
  recall,
  answers,
  skipped,
  answersToHalve,
  unseen,
  isStale,
  drawnAt,
}: Audit): string[] {
  const row = (name: string, found: Estimate | null): string[] =>
    found
      ? [name, percent(found.value), `between ${percent(found.low)} and ${percent(found.high)}, with 95% confidence`]
      : [name, "", "needs more answers"];
  return [
    ...(isStale
      ? [`Warning: the database has changed since the sample was drawn, at ${when(drawnAt)}. --new draws another.`]
      : []),
    ...table([row("Precision", precision), row("Recall", recall)]),
    `From ${count(answers, "answer")}${skipped ? `, and ${number(skipped)} skipped` : ""}.${precision ? ` About ${number(answersToHalve)} more would halve the intervals.` : ""}`,
    ...(recall ? [unseen] : []),
  ];
}
