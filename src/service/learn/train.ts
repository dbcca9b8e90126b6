import { hashInteger } from "../../base/hash.ts";
import { openWorkspace } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { DEFAULT_FIT, VETO, type Weight } from "../../match/model/fit.ts";
import { type Belief, type Example, fitWeights } from "../../match/model/fitting.ts";
import { withoutStrayFindings } from "../../match/model/given-weights.ts";
import { toProbability } from "../../model/edge.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { readTruth } from "../evaluate/truth.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { type Labels, labelsOfDecisions, labelsOfTruths } from "./labels.ts";

export interface TrainOptions extends WriteOptions {
  /** Files of labels. By default the decisions in force are the labels. */
  readonly labels?: readonly string[];
  readonly level?: Level;
  /** Store the weights in the configuration, and resolve again. */
  readonly apply?: boolean;
}

export interface PairScores {
  readonly accuracy: number;
  readonly f1: number;
  readonly logLoss: number;
}

export interface LevelTraining {
  readonly level: Level;
  readonly pairs: number;
  readonly same: number;
  readonly before: PairScores;
  /** Each pair is scored by weights that were fitted without it. */
  readonly after: PairScores;
  /** The largest change first. */
  readonly weights: readonly { readonly finding: string; readonly before: number; readonly after: number }[];
}

export interface Training {
  readonly levels: readonly LevelTraining[];
  readonly applied: RunSummary | null;
}

const DEFAULT_WEIGHTS = DEFAULT_FIT.weights;
export const LEAST_PAIRS = 20;
const FOLDS = 5;
/** How far, in log-odds, a default weight may well be off for somebody's data. */
const SPREAD = 0.22;
/** Doubtful pairs cost the defaults up to this log loss. Labels that cost more show data of another kind, and get more say. */
const USUAL_LOSS = 1.5;
const FIXED = 1e-4;

export async function train(connection: Connection, options: TrainOptions): Promise<Training> {
  const truths = await Promise.all((options.labels ?? []).map((file) => readTruth(file, options.level)));
  const levels = connection.read(() => {
    const workspace = openWorkspace(connection);
    const labels = truths.length ? labelsOfTruths(workspace, truths.flat()) : labelsOfDecisions(workspace);
    return trainLevels(workspace, labels, options.level);
  });
  return { levels, applied: options.apply ? await apply(connection, levels, options) : null };
}

export function trainLevels(workspace: Workspace, labels: Labels, only?: Level): LevelTraining[] {
  const wanted = LEVELS.filter((level) => level === (only ?? level));
  const levels = wanted.filter((level) => labels[level].length >= LEAST_PAIRS);
  if (levels.length) return levels.map((level) => trainLevel(workspace, labels, level));
  const most = Math.max(...wanted.map((level) => labels[level].length));
  throw new FirmgraphError(
    "REFUSED",
    `Training needs ${LEAST_PAIRS} labelled pairs, and there are ${most}. Answer more questions of the review queue, or give --labels.`,
  );
}

function trainLevel(workspace: Workspace, labels: Labels, level: Level): LevelTraining {
  const { matcher, model, config } = workspace;
  const scales: Record<string, unknown> = config.match.rules;
  const scaleOf = (rule: string): number => (typeof scales[rule] === "number" ? scales[rule] : 1);
  const examples = labels[level].map(({ a, b, same }): Example => {
    const comparison = matcher.compare(workspace.subject(a), workspace.subject(b));
    const findings = comparison.findings().map(({ rule, name, amount }) => ({ name, amount: amount * scaleOf(rule) }));
    return { findings, same, weight: 1, offset: comparison.correctionAt(level) };
  });

  // The weights of the user's own rules are theirs to set, and only take part.
  const defaults = { ...Object.fromEntries(model.weights), ...DEFAULT_WEIGHTS };
  const inUse = new Map(
    Object.entries({ ...defaults, ...config.match.weights }).map(([name, weight]) => [name, weight[level]]),
  );
  const byDefault = new Map(Object.entries(defaults).map(([name, weight]) => [name, weight[level]]));
  const spread = SPREAD * Math.max(1, scoresOf(examples, () => byDefault, model.accept).logLoss / USUAL_LOSS);
  const beliefs = new Map<string, Belief>();
  for (const name of ["prior", ...model.weights.keys()]) {
    const mean = defaults[name][level];
    beliefs.set(name, {
      mean,
      spread: Object.hasOwn(DEFAULT_WEIGHTS, name) && mean > VETO && mean !== 0 ? spread : FIXED,
    });
  }

  const foldOf = (index: number): number => hashInteger(index, 11) % FOLDS;
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    fitWeights(
      examples.filter((_, index) => foldOf(index) !== fold),
      beliefs,
    ),
  );
  const weights = Array.from(fitWeights(examples, beliefs), ([finding, weight]) => ({
    finding,
    before: inUse.get(finding) as number,
    after: Math.max(-30, Math.min(30, Math.round(weight * 100) / 100)) || 0,
  }));
  return {
    level,
    pairs: examples.length,
    same: examples.filter(({ same }) => same).length,
    before: scoresOf(examples, () => inUse, model.accept),
    after: scoresOf(examples, (index) => folds[foldOf(index)], model.accept),
    weights: weights
      .filter(({ finding, before, after }) => before !== after && Object.hasOwn(DEFAULT_WEIGHTS, finding))
      .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before)),
  };
}

function scoresOf(
  examples: readonly Example[],
  weightsFor: (index: number) => ReadonlyMap<string, number>,
  accept: number,
): PairScores {
  let [wrong, found, loss] = [0, 0, 0];
  examples.forEach(({ findings, same, offset = 0 }, index) => {
    const weights = weightsFor(index);
    const score = findings.reduce(
      (sum, { name, amount }) => sum + (weights.get(name) as number) * amount,
      offset + (weights.get("prior") as number),
    );
    if (score >= accept !== same) wrong++;
    else if (same) found++;
    loss -= Math.log(toProbability(same ? score : -score));
  });
  return {
    accuracy: 1 - wrong / examples.length,
    f1: found && (2 * found) / (2 * found + wrong),
    logLoss: loss / examples.length,
  };
}

export function withTrained(
  weights: Readonly<Record<string, Weight>>,
  levels: readonly LevelTraining[],
): Record<string, Weight> {
  const trained = { ...weights };
  for (const { level, weights: changed } of levels)
    for (const { finding, after } of changed)
      trained[finding] = { ...(trained[finding] ?? DEFAULT_WEIGHTS[finding]), [level]: after };
  return trained;
}

function apply(connection: Connection, levels: readonly LevelTraining[], options: WriteOptions): Promise<RunSummary> {
  return runTask(
    connection,
    {
      kind: "train",
      configure: (stored) => ({
        ...stored,
        match: { ...stored.match, weights: withTrained(withoutStrayFindings(stored.match), levels) },
      }),
      write: () => undefined,
      describe: () => levels.map(({ level, pairs }) => `${pairs} ${level} pairs`).join(", "),
      report: () => ({}),
    },
    options,
  );
}
