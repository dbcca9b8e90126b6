import { SingleBar } from "cli-progress";
import type { ProgressListener } from "../engine/local/resolve/change-set.ts";

const UPGRADE_NOTICE =
  "The database was resolved by another release, so this first resolves every record again. Some companies may merge or split.\n" +
  'It is safe to interrupt, and "firmgraph rebuild --dry-run" shows what would change.\n';

/**
 * Shows the progress of `work` on stderr: a bar on a terminal, and a line for each stage elsewhere.
 * Work that `isQuick` shows none, unless an upgrade makes it slow.
 */
export async function withProgress<T>(work: (onProgress: ProgressListener) => Promise<T>, isQuick = false): Promise<T> {
  const bar = process.stderr.isTTY
    ? new SingleBar({ format: "{stage} [{bar}] {percentage}%", clearOnComplete: true, barsize: 30 })
    : undefined;
  let current = "";
  let isShown = !isQuick;
  try {
    return await work(({ stage, fraction, isUpgrade }) => {
      if (isUpgrade) process.stderr.write(UPGRADE_NOTICE);
      isShown ||= isUpgrade === true;
      if (!isShown) return;
      if (!current) bar?.start(1, 0, { stage });
      if (bar) bar.update(fraction, { stage: stage.padEnd(8) });
      else if (stage !== current) process.stderr.write(`${stage}…\n`);
      current = stage;
    });
  } finally {
    bar?.stop();
  }
}

/** Runs a small write with its flags as options. */
export function withUpgradeNotice<F, T>(
  flags: F,
  write: (options: F & { onProgress: ProgressListener }) => Promise<T>,
): Promise<T> {
  return withProgress((onProgress) => write({ ...flags, onProgress }), true);
}
