import { groupBy, once } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { probabilityOf, toLogOdds, toProbability } from "../../model/edge.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Values } from "../../model/fields.ts";
import type { AnyLevel, Level } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { everyMember, type MemberRow } from "../../store/exports.ts";
import { everyFamilyMember } from "../../store/family/families.ts";
import { compareRecords } from "../query/evidence.ts";
import { type Accuracy, accuracyOf, Calibration, type CalibrationBin, type GroupOf, reachOf } from "./metrics.ts";
import { labeller, resolveTruth, type Truth } from "./truth.ts";
import { edgesDownTo, groupsAt } from "./what-if.ts";

export interface WrongPair {
  /** "merged": together, but labelled different. "missed": apart, but labelled the same. */
  readonly kind: "merged" | "missed";
  readonly score: number;
  /** How many pairs of records this mistake stands for. */
  readonly pairs: number;
  readonly records: readonly { readonly ref: string; readonly fields: Values }[];
}

export interface LevelEvaluation extends Accuracy {
  /** Families have no threshold or scores: `candidateRecall` is their recall, and `sweep` and `calibration` are empty. */
  readonly level: AnyLevel;
  readonly labels: "pairs" | "groups";
  /** How many pairs, or records, are labelled. */
  readonly labelled: number;
  /** Labelled records that the database does not have. They are left out. */
  readonly unknownRecords: number;
  /** The share of true pairs that were compared, or linked through other records of their group. */
  readonly candidateRecall: number;
  readonly sweep: readonly (Accuracy & { readonly threshold: number })[];
  readonly calibration: readonly CalibrationBin[];
  readonly errors: readonly WrongPair[];
}

const SWEEP = [0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95];

/** The stored groups of every record, and the function that finds a record as labels write it. */
export function readMembers(connection: Connection): {
  members: Map<number, MemberRow>;
  idOf(record: string): number | undefined;
} {
  const members = new Map<number, MemberRow>();
  const byRef = new Map<string, number>();
  const byKey = new Map<string, number | undefined>();
  for (const member of everyMember(connection)) {
    members.set(member.id, member);
    byRef.set(formatRef(member), member.id);
    byKey.set(member.key, byKey.has(member.key) ? undefined : member.id);
  }
  return { members, idOf: (record) => byRef.get(record) ?? byKey.get(record) };
}

export function requireKnownRecords(
  written: Truth<string>,
  idOf: (record: string) => number | undefined,
): ReturnType<typeof resolveTruth> {
  const resolved = resolveTruth(written, idOf);
  if (sizeOf(resolved.truth)) return resolved;
  const example = resolved.missing.length ? `, such as "${resolved.missing[0]}"` : "";
  throw new FirmgraphError(
    "BAD_INPUT",
    `The database has none of the labelled records${example}. Write each as source:key.`,
  );
}

function sizeOf(truth: Truth<number>): number {
  return truth.kind === "pairs" ? truth.pairs.length : truth.groups.size;
}

/** Scores the stored result against labels. */
export function evaluate(
  workspace: Workspace,
  truths: readonly Truth<string>[],
  errorCount: number,
): LevelEvaluation[] {
  const { members, idOf } = readMembers(workspace.connection);
  const resolved = truths.map((truth) => requireKnownRecords(truth, idOf));
  const records = new Set(members.keys());
  const sweep = once(() => {
    const lowest = toLogOdds(SWEEP[0]);
    const edges = edgesDownTo(workspace, records, lowest);
    return SWEEP.map((threshold) => ({
      threshold,
      groups: groupsAt(workspace, records, edges, { accept: toLogOdds(threshold), review: lowest }),
    }));
  });
  const families = new Map(everyFamilyMember(workspace.connection).map(({ company, family }) => [company, family]));

  return resolved.map(({ truth, missing }) => {
    const { level } = truth;
    const groupOf: GroupOf = (record) => {
      const member = members.get(record) as MemberRow;
      return level === "family" ? (families.get(member.company) ?? -member.company) : member[level];
    };
    const accuracy = accuracyOf(truth, groupOf);
    return {
      level,
      labels: truth.kind,
      labelled: sizeOf(truth),
      unknownRecords: missing.length,
      ...accuracy,
      ...(level === "family"
        ? { candidateRecall: accuracy.pairwise.recall, calibration: [], sweep: [] }
        : {
            ...examineCandidates(workspace, records, truth, level),
            sweep: sweep().map(({ threshold, groups }) => ({ threshold, ...accuracyOf(truth, groups[level]) })),
          }),
      errors: worstErrors(workspace, truth, groupOf, errorCount),
    };
  });
}

function examineCandidates(
  workspace: Workspace,
  records: ReadonlySet<number>,
  truth: Truth<number>,
  level: Level,
): Pick<LevelEvaluation, "candidateRecall" | "calibration"> {
  const { matcher } = workspace;
  const isSame = labeller(truth);
  const calibration = new Calibration();
  const candidateRecall = reachOf(truth, workspace.connection.nextId("records"), (join) => {
    matcher.visitAllCandidates(records, (a, b) => {
      join(a.node.id, b.node.id);
      const same = isSame(a.node.id, b.node.id);
      // A hub joins such records whatever they score.
      const isMoot = level === "company" && matcher.shareHub(a, b);
      if (same !== undefined && !isMoot) calibration.add(toProbability(matcher.compare(a, b)[level]), same);
    });
    const firstHolders = new Map<string, number>();
    for (const id of level === "company" ? records : []) {
      for (const hub of matcher.hubsOf(workspace.subject(id))) {
        if (firstHolders.has(hub)) join(firstHolders.get(hub) as number, id);
        else firstHolders.set(hub, id);
      }
    }
  });
  return { candidateRecall, calibration: calibration.report() };
}

/** The mistakes that cost the most pairs, and among those the ones that the model was surest of. */
function worstErrors(workspace: Workspace, truth: Truth<number>, groupOf: GroupOf, count: number): WrongPair[] {
  const wrong =
    truth.kind === "pairs"
      ? truth.pairs
          .filter(({ a, b, same }) => same !== (groupOf(a) === groupOf(b)))
          .map((pair) => ({ ...pair, pairs: 1 }))
      : [
          ...splitsOf(truth.groups.keys(), (id) => truth.groups.get(id), groupOf, true),
          ...splitsOf(truth.groups.keys(), groupOf, (id) => truth.groups.get(id), false),
        ];
  return wrong
    .map(({ a, b, same, pairs }) => {
      const nodes = [a, b].map((id) => workspace.node(id) as Node);
      return {
        nodes,
        same,
        pairs,
        logOdds: compareRecords(workspace, nodes[0], nodes[1])[truth.level === "location" ? "location" : "company"],
      };
    })
    .sort((x, y) => y.pairs - x.pairs || (x.same ? x.logOdds : -x.logOdds) - (y.same ? y.logOdds : -y.logOdds))
    .slice(0, count)
    .map(({ nodes, same, pairs, logOdds }) => ({
      kind: same ? "missed" : "merged",
      score: probabilityOf(logOdds),
      pairs,
      records: nodes.map((node) => ({ ref: formatRef(node), fields: node.values })),
    }));
}

/** For each group by `whole` that `part` cuts up, a record of its largest piece against one of each other piece. */
function splitsOf(
  records: Iterable<number>,
  whole: (id: number) => unknown,
  part: (id: number) => unknown,
  same: boolean,
): { a: number; b: number; same: boolean; pairs: number }[] {
  return [...groupBy(records, whole).values()].flatMap((group) => {
    const [largest, ...others] = [...groupBy(group, part).values()].sort((x, y) => y.length - x.length);
    return others.map((piece) => ({ a: largest[0], b: piece[0], same, pairs: largest.length * piece.length }));
  });
}
