import { hashInteger } from "../../base/hash.ts";
import { openWorkspace } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { BANS } from "../../match/admit.ts";
import { withoutStrayFindings } from "../../match/model/given-weights.ts";
import { NOMINAL_WEIGHTS, type Weight } from "../../match/model/model.ts";
import { toProbability } from "../../model/edge.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { readTruth } from "../evaluate/truth.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { type Labels, labelsOfDecisions, labelsOfTruths } from "./labels.ts";
import { type Belief, type Example, fitWeights } from "./regression.ts";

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
  readonly weights: readonly {
    readonly finding: string;
    readonly text: string;
    readonly before: number;
    readonly after: number;
  }[];
}

export interface Training {
  readonly levels: readonly LevelTraining[];
  readonly applied: RunSummary | null;
}

export const LEAST_PAIRS = 20;
const FOLDS = 5;
/** How far, in log-odds, a default weight may well be off for somebody's data. */
const SPREAD = 0.15;
/** Doubtful pairs cost the defaults up to this log loss. Labels that cost more show data of another kind, and get more say. */
const USUAL_LOSS = 1.5;
const MOST_LOG_ODDS = 30;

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
  const scales = new Map(model.rules.map(({ rule, scale }) => [rule.name, scale]));
  // What logic forbids is not learned, and the weights of the user's own rules are theirs to set.
  const names = Object.keys(NOMINAL_WEIGHTS).filter((name) => !BANS.some(({ finding }) => finding === name));
  const byDefault = new Map(names.map((name) => [name, NOMINAL_WEIGHTS[name][level]]));
  const inUse = new Map(names.map((name) => [name, (config.match.weights[name] ?? NOMINAL_WEIGHTS[name])[level]]));
  const examples = labels[level].map(({ a, b, same }): Example => {
    const comparison = matcher.compare(workspace.subject(a), workspace.subject(b));
    const findings = comparison
      .evidence()
      .flatMap(({ rule, finding }) => (inUse.has(finding) ? { name: finding, amount: scales.get(rule) ?? 1 } : []));
    const score = Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, comparison[level]));
    return { findings, same, offset: score - sumOf(findings, inUse) };
  });
  const spread = SPREAD * Math.max(1, scoresOf(examples, () => byDefault, model.accept).logLoss / USUAL_LOSS);
  const beliefs = new Map<string, Belief>(Array.from(byDefault, ([name, mean]) => [name, { mean, spread }]));

  const foldOf = (index: number): number => hashInteger(index, 11) % FOLDS;
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    fitWeights(
      examples.filter((_, index) => foldOf(index) !== fold),
      beliefs,
    ),
  );
  const weights = Array.from(fitWeights(examples, beliefs), ([finding, weight]) => ({
    finding,
    text:
      finding === "prior"
        ? "any two candidates"
        : (model.rules.find(({ rule }) => rule.findings[finding])?.rule.findings[finding] ?? finding),
    before: inUse.get(finding) as number,
    after: Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, Math.round(weight * 100) / 100)) || 0,
  }));
  return {
    level,
    pairs: examples.length,
    same: examples.filter(({ same }) => same).length,
    before: scoresOf(examples, () => inUse, model.accept),
    after: scoresOf(examples, (index) => folds[foldOf(index)], model.accept),
    weights: weights
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before)),
  };
}

function sumOf(findings: Example["findings"], weights: ReadonlyMap<string, number>): number {
  return findings.reduce(
    (sum, { name, amount }) => sum + (weights.get(name) as number) * amount,
    weights.get("prior") as number,
  );
}

function scoresOf(
  examples: readonly Example[],
  weightsFor: (index: number) => ReadonlyMap<string, number>,
  accept: number,
): PairScores {
  let [wrong, found, loss] = [0, 0, 0];
  examples.forEach(({ findings, same, offset }, index) => {
    const score = offset + sumOf(findings, weightsFor(index));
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
      trained[finding] = { ...(trained[finding] ?? NOMINAL_WEIGHTS[finding]), [level]: after };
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
