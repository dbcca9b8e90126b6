import { useEffect, useRef, useState } from "react";
import type { Inputs } from "../../index.ts";
import { client, giveBackQuestions, noteFailure, type Question, queryClient, trpc } from "../api.ts";
import { onDecision, toast, toastError } from "../ui/toast.tsx";
import type { Filter } from "./filters.tsx";

export type Answer = Inputs["review"]["answer"]["answer"];

const BATCH = 8;
const REFILL_AT = 3;
const SESSION_KEY = "firmgraph.steward";

/** Two tabs are two stewards, though they share a token. A tab that is loaded again is the same one. */
export const session = sessionStorage.getItem(SESSION_KEY) ?? Math.random().toString(36).slice(2);
sessionStorage.setItem(SESSION_KEY, session);

interface Step {
  readonly order: number;
  /** The one that was on the screen. */
  readonly question: Question | undefined;
  readonly answers: number;
  /** Only for one that was made in a dialog, which its notice can undo too. */
  readonly decision?: number;
  /** Once the step is saved: how to take it back. Nothing if it failed. */
  readonly saved: Promise<(() => Promise<unknown>) | undefined>;
}

interface State {
  readonly questions: readonly Question[];
  readonly total: number;
  readonly skipped: number;
  readonly isLoading: boolean;
  readonly error?: unknown;
}

export interface Queue {
  /** Undefined while loading, and null when nothing is left. */
  readonly data: Question | null | undefined;
  readonly error: unknown;
  readonly left: number;
  readonly answered: number;
  readonly skipped: number;
  readonly canUndo: boolean;
  refetch(): void;
  /** It belongs to the question, and stays with it until an answer is saved. */
  readonly note: string;
  setNote(note: string): void;
  answer(answer: Answer): void;
  /** Among the skipped ones, it puts the question back. */
  skip(): void;
  undo(): void;
}

/** Answers and reads take turns, across changes of the filter too. */
let lastCall: Promise<unknown> = Promise.resolve();

function inTurn<T>(call: () => Promise<T>): Promise<T> {
  const result = lastCall.then(call);
  lastCall = result.catch(() => {});
  return result;
}

/** One that is undone already, as when the reply to the first try was lost, counts as a success. */
const undoing = (id: number) => (): Promise<unknown> =>
  client.decisions.undo.mutate({ id, all: true }).catch((error) => {
    if (!/already undone/.test(error.message)) throw error;
  });

/** Keeps a few questions at hand, so that the next appears at once while the last answer is being saved. */
export function useQueue(filter: Filter): Queue {
  const [state, setState] = useState<State>({ questions: [], total: 0, skipped: 0, isLoading: true });
  const [steps, setSteps] = useState<readonly Step[]>([]);
  /** Counts reads, so that one which an answer has overtaken is thrown away. */
  const turn = useRef(0);
  const counts = useRef({ steps: 0, failedUndos: 0 });
  const [notes, setNotes] = useState<Readonly<Record<string, string>>>({});

  /** `first` stays in front if it still waits. */
  function refill(first: Question | undefined, keepsShown: boolean): void {
    const asked = ++turn.current;
    setState((old) => ({ ...old, questions: keepsShown ? old.questions : [], isLoading: true, error: undefined }));
    inTurn(async () => {
      if (asked !== turn.current) return;
      const { items, ...totals } = await client.review.next.mutate({
        ...filter,
        session,
        first: first?.id,
        limit: BATCH,
      });
      if (asked === turn.current) setState({ ...totals, questions: items, isLoading: false });
      await queryClient.invalidateQueries(trpc.review.pathFilter());
    }).catch((error) => {
      noteFailure(error);
      if (asked === turn.current) setState((old) => ({ ...old, isLoading: false, error }));
    });
  }

  // Leaving the page gives its questions back, and refreshes the other pages, which the answers have changed.
  useEffect(() => {
    refill(undefined, false);
    const leave = (): unknown => giveBackQuestions(session);
    const comeBack = ({ persisted }: PageTransitionEvent): unknown => persisted && refill(undefined, false);
    addEventListener("pagehide", leave);
    addEventListener("pageshow", comeBack);
    return () => {
      removeEventListener("pagehide", leave);
      removeEventListener("pageshow", comeBack);
      inTurn(() => giveBackQuestions(session)).then(() => queryClient.invalidateQueries());
    };
  }, []);

  const [question, ...later] = state.questions;

  const note = notes[question?.id] ?? "";

  // What was decided in a dialog is a step like any other, so that U takes back the last thing that was done.
  useEffect(() =>
    onDecision(({ id, batch, undoneAt }) => {
      const answers = batch ? batch.last - batch.first + 1 : 1;
      const made = {
        order: counts.current.steps++,
        question,
        answers,
        decision: id,
        saved: Promise.resolve(undoing(id)),
      };
      setSteps((all) => (undoneAt ? all.filter(({ decision }) => decision !== id) : [...all, made]));
      refill(question, false);
    }),
  );

  function step(isSkip: boolean, save: () => Promise<() => Promise<unknown>>): void {
    const order = counts.current.steps++;
    const saved = inTurn(save).catch((error) => {
      toastError(error);
      setSteps((all) => all.filter((each) => each.order !== order));
      refill(question, false);
      return undefined;
    });
    setSteps((all) => [...all, { order, question, answers: isSkip ? 0 : 1, saved }]);
    const skipped = state.skipped + (filter.skipped ? -1 : Number(isSkip));
    setState({ ...state, questions: later, total: state.total - 1, skipped });
    if (later.length <= REFILL_AT || state.isLoading) refill(later[0], true);
  }

  return {
    data: question ?? (state.isLoading ? undefined : null),
    error: question ? undefined : state.error,
    left: state.total,
    answered: steps.reduce((sum, { answers }) => sum + answers, 0),
    skipped: state.skipped,
    canUndo: steps.length > 0,
    refetch: () => refill(question, false),

    note,
    setNote: (text) => question && setNotes({ ...notes, [question.id]: text }),

    answer: (answer) =>
      step(false, async () => {
        const { id, versions } = question;
        const { decision } = await client.review.answer.mutate({ questions: [id], answer, note, versions, session });
        setNotes((all) => ({ ...all, [id]: "" }));
        return undoing(decision.id);
      }),

    skip: () =>
      step(true, async () => {
        await client.review.skip.mutate({ questions: [question.id], undo: filter.skipped, session });
        return () => client.review.skip.mutate({ questions: [question.id], undo: !filter.skipped, session });
      }),

    undo() {
      const last = steps[steps.length - 1];
      setSteps(steps.slice(0, -1));
      const { failedUndos } = counts.current;
      const keep = (): void => setSteps((all) => [...all, last].sort((a, b) => a.order - b.order));
      // An undo that fails stays the next one, and stops those that were asked for behind it.
      inTurn(async () => {
        if (failedUndos !== counts.current.failedUndos) return keep();
        try {
          await (await last.saved)?.();
          if (last.decision) toast(undefined);
        } catch (error) {
          counts.current.failedUndos++;
          toastError(error);
          keep();
        }
      });
      refill(last.question, false);
    },
  };
}
