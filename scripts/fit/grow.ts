import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { FAMILY_INPUTS } from "../../src/match/features/families.ts";
import { INPUTS } from "../../src/match/features/records.ts";
import type { Tree } from "../../src/match/model/forest.ts";
import type { AnyLevel } from "../../src/model/group.ts";
import type { Example } from "./examples.ts";

const SCRIPT = fileURLToPath(new URL("trees.py", import.meta.url));
/** Families have few labelled sets, and small trees carry over better from those. */
const SIZES: Record<AnyLevel, readonly [trees: number, leaves: number]> = {
  company: [208, 48],
  location: [112, 48],
  family: [96, 10],
};

/** Log-odds added to a level's scores. Locations of sets left out gain more in recall by it than they lose in precision. */
const INTERCEPTS: Record<AnyLevel, number> = { company: 0, location: 0.45, family: 0 };

export function growTrees(examples: readonly Example[], level: AnyLevel): Tree[] {
  const directions = (level === "family" ? FAMILY_INPUTS : INPUTS).map(({ direction }) => direction);
  const width = 2 + directions.length;
  const rows = new Float32Array(examples.length * width);
  examples.forEach(({ same, weight, inputs }, at) => {
    rows.set([Number(same), weight], at * width);
    rows.set(inputs, at * width + 2);
  });
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-fit-"));
  try {
    const file = join(folder, "examples.f32");
    writeFileSync(file, rows);
    const parameters = [SCRIPT, file, directions.join(","), ...[...SIZES[level], INTERCEPTS[level]].map(String)];
    return JSON.parse(
      execFileSync(process.env.PYTHON ?? "python3", parameters, { encoding: "utf8", maxBuffer: 2 ** 26 }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
