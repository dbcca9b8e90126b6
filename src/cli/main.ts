#!/usr/bin/env node
import { aliasCommand } from "./commands/alias.ts";
import { answerCommand } from "./commands/answer.ts";
import { auditCommand } from "./commands/audit.ts";
import "../base/engine-flags.ts";
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { internTexts } from "../base/intern.ts";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { FirmgraphError } from "../model/errors.ts";
import { withoutPasswords } from "../read/postgres/address.ts";
import { attachCommand } from "./commands/attach.ts";
import { backupCommand } from "./commands/backup.ts";
import { changesCommand } from "./commands/changes.ts";
import { checkCommand } from "./commands/check.ts";
import { configCommand } from "./commands/config.ts";
import { confirmCommand } from "./commands/confirm.ts";
import { decisionsCommand } from "./commands/decisions.ts";
import { dedupeCommand } from "./commands/dedupe.ts";
import { deleteCommand } from "./commands/delete.ts";
import { detachCommand } from "./commands/detach.ts";
import { eraseCommand } from "./commands/erase.ts";
import { evaluateCommand } from "./commands/evaluate.ts";
import { exportCommand } from "./commands/export.ts";
import { historyCommand } from "./commands/history.ts";
import { ignoreCommand } from "./commands/ignore.ts";
import { importCommand } from "./commands/import.ts";
import { ingestCommand } from "./commands/ingest.ts";
import { locationsCommand } from "./commands/locations.ts";
import { matchCommand } from "./commands/match.ts";
import { mergeCommand } from "./commands/merge.ts";
import { parentCommand } from "./commands/parent.ts";
import { profileCommand } from "./commands/profile.ts";
import { rebuildCommand } from "./commands/rebuild.ts";
import { rejectCommand } from "./commands/reject.ts";
import { reportCommand } from "./commands/report.ts";
import { reviewCommand } from "./commands/review.ts";
import { rollbackCommand } from "./commands/rollback.ts";
import { runsCommand } from "./commands/runs.ts";
import { searchCommand } from "./commands/search.ts";
import { separateCommand } from "./commands/separate.ts";
import { serveCommand } from "./commands/serve.ts";
import { setCommand } from "./commands/set.ts";
import { showCommand } from "./commands/show.ts";
import { sourcesCommand } from "./commands/sources.ts";
import { sparkCommand } from "./commands/spark.ts";
import { splitCommand } from "./commands/split.ts";
import { sqlCommand } from "./commands/sql.ts";
import { tokenCommand } from "./commands/token.ts";
import { trainCommand } from "./commands/train.ts";
import { undoCommand } from "./commands/undo.ts";
import { upsertCommand } from "./commands/upsert.ts";
import { whyCommand } from "./commands/why.ts";
import { printable } from "./terminal.ts";

/** By job, the everyday ones first. */
const COMMANDS: Readonly<Record<string, readonly (() => Command)[]>> = {
  "Commands:\n\nEveryday jobs:": [
    dedupeCommand,
    matchCommand,
    ingestCommand,
    profileCommand,
    exportCommand,
    serveCommand,
  ],
  "Look things up:": [
    searchCommand,
    showCommand,
    locationsCommand,
    whyCommand,
    historyCommand,
    reportCommand,
    sqlCommand,
  ],
  "Review and correct:": [
    reviewCommand,
    answerCommand,
    mergeCommand,
    splitCommand,
    separateCommand,
    aliasCommand,
    ignoreCommand,
    setCommand,
    parentCommand,
    undoCommand,
    decisionsCommand,
  ],
  "Keep it current:": [
    upsertCommand,
    deleteCommand,
    eraseCommand,
    sourcesCommand,
    attachCommand,
    detachCommand,
    changesCommand,
    runsCommand,
    rollbackCommand,
  ],
  "Measure and tune:": [auditCommand, evaluateCommand, trainCommand, configCommand],
  "Run it:": [checkCommand, rebuildCommand, backupCommand, tokenCommand, sparkCommand, importCommand],
  "Older forms of answer:": [confirmCommand, rejectCommand],
};

const FAILED = 1;
const WRONG_USAGE = 2;

function buildProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8"));
  const program = new Command("firmgraph").description(description).version(version);
  for (const [group, commands] of Object.entries(COMMANDS))
    for (const create of commands) program.addCommand(create().helpGroup(group));

  program.commandsGroup("Run it:").helpCommand(true);
  const throwInsteadOfExiting = (command: Command): void =>
    command
      .exitOverride()
      .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
      .commands.forEach(throwInsteadOfExiting);
  throwInsteadOfExiting(program);
  return program;
}

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (!(error instanceof FirmgraphError)) throw error;
  const message = withoutPasswords(error.message);
  if (process.argv.includes("--json"))
    process.stdout.write(`${JSON.stringify({ error: { code: error.code, message } })}\n`);
  process.stderr.write(`error: ${message.split("\n").map(printable).join("\n       ")}\n`);
  return error.code === "USAGE" ? WRONG_USAGE : FAILED;
}

// A reader such as `head` may stop early, and that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.stderr.write(`error: the output could not be written (${error.code}).\n`);
  process.exit(error.code === "EPIPE" ? 0 : FAILED);
});

try {
  await buildProgram()
    .hook("preAction", (_, command) => {
      internTexts(command.opts());
      internTexts(command.processedArgs);
    })
    .parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
