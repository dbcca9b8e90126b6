import { SingleBar } from "cli-progress";
import type { ProgressListener } from "../service/resolve/change-set.ts";

/** Shows the progress of `work` on stderr: a bar on a terminal, and a line for each stage elsewhere. */
export async function withProgress<T>(work: (onProgress: ProgressListener) => Promise<T>): Promise<T> {
  const bar = process.stderr.isTTY
    ? new SingleBar({ format: "{stage} [{bar}] {percentage}%", clearOnComplete: true, barsize: 30 })
    : undefined;
  let current = "";
  bar?.start(1, 0, { stage: "starting" });
  try {
    return await work(({ stage, fraction }) => {
      if (bar) bar.update(fraction, { stage: stage.padEnd(8) });
      else if (stage !== current) process.stderr.write(`${stage}…\n`);
      current = stage;
    });
  } finally {
    bar?.stop();
  }
}
