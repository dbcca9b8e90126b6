import { useEffect, useRef, useState } from "react";
import type { Inputs } from "../../index.ts";
import { client, giveBackQuestions, type Question, queryClient, trpc } from "../api.ts";
import { toastError } from "../ui/toast.tsx";
import type { Filter } from "./filters.tsx";

export type Answer = Inputs["review"]["answer"]["answer"];

const BATCH = 8;
const REFILL_AT = 3;
const SESSION_KEY = "firmgraph.steward";

/** Two tabs are two stewards, though they share a token. A tab that is loaded again is the same one. */
const session = sessionStorage.getItem(SESSION_KEY) ?? Math.random().toString(36).slice(2);
sessionStorage.setItem(SESSION_KEY, session);

interface Step {
  readonly question: Question;
  readonly isSkip: boolean;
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
  /** Reads the questions anew, as after a decision that was made elsewhere. */
  refetch(): void;
  answer(answer: Answer, note: string): void;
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

/** Keeps a few questions at hand, so that the next appears at once while the last answer is being saved. */
export function useQueue(filter: Filter): Queue {
  const [state, setState] = useState<State>({ questions: [], total: 0, skipped: 0, isLoading: true });
  const [steps, setSteps] = useState<readonly Step[]>([]);
  /** Counts reads, so that one which an answer has overtaken is thrown away. */
  const turn = useRef(0);

  /** `first` stays in front if it still waits. */
  function refill(first: Question | undefined, keepsShown: boolean): void {
    const asked = ++turn.current;
    setState((old) => ({ ...old, questions: keepsShown ? old.questions : [], isLoading: true, error: undefined }));
    inTurn(async () => {
      if (asked !== turn.current) return;
      const { items, ...counts } = await client.review.next.mutate({
        ...filter,
        session,
        first: first?.id,
        limit: BATCH,
      });
      if (asked === turn.current) setState({ ...counts, questions: items, isLoading: false });
      await queryClient.invalidateQueries(trpc.review.pathFilter());
    }).catch((error) => asked === turn.current && setState((old) => ({ ...old, isLoading: false, error })));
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

  function step(isSkip: boolean, save: () => Promise<() => Promise<unknown>>): void {
    const saved = inTurn(save).catch((error) => {
      toastError(error);
      setSteps((all) => all.filter((each) => each.question !== question));
      refill(question, false);
      return undefined;
    });
    setSteps([...steps, { question, isSkip, saved }]);
    const skipped = state.skipped + (filter.skipped ? -1 : Number(isSkip));
    setState({ ...state, questions: later, total: state.total - 1, skipped });
    if (later.length <= REFILL_AT || state.isLoading) refill(later[0], true);
  }

  return {
    data: question ?? (state.isLoading ? undefined : null),
    error: question ? undefined : state.error,
    left: state.total,
    answered: steps.filter(({ isSkip }) => !isSkip).length,
    skipped: state.skipped,
    canUndo: steps.length > 0,
    refetch: () => refill(question, false),

    answer: (answer, note) =>
      step(false, async () => {
        const { id, versions } = question;
        const { decision } = await client.review.answer.mutate({ questions: [id], answer, note, versions });
        return () => client.decisions.undo.mutate({ id: decision.id });
      }),

    skip: () =>
      step(true, async () => {
        await client.review.skip.mutate({ questions: [question.id], undo: filter.skipped });
        return () => client.review.skip.mutate({ questions: [question.id], undo: !filter.skipped });
      }),

    undo() {
      const last = steps[steps.length - 1];
      setSteps(steps.slice(0, -1));
      inTurn(async () => (await last.saved)?.()).catch(toastError);
      refill(last.question, false);
    },
  };
}
