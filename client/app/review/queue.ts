import { useEffect, useRef, useState } from "react";
import { type Correction, client, type Question, queryClient, trpc } from "../api.ts";
import { toastError } from "../ui/toast.tsx";

export type Answer = "location" | "company" | "family" | "different";

const BATCH = 30;
const REFILL_AT = 8;
const MAX_PAGE = 1000;

const idOf = ({ a, b, level }: Question): string => `${level} ${a.record.ref} ${b.record.ref}`;
const touches = (x: Question, y: Question): boolean => Object.keys(x.versions).some((company) => company in y.versions);

function send({ a, b, level, versions }: Question, answer: Answer): Promise<Correction> {
  const pair = { a: a.record.ref, b: b.record.ref, versions };
  if (answer === "location") return client.decisions.confirm.mutate({ ...pair, level: "location" });
  if (answer === "family") return client.decisions.sameFamily.mutate(pair);
  return answer === "company"
    ? client.decisions.branches.mutate(pair)
    : client.decisions.reject.mutate({ ...pair, level });
}

interface Step {
  readonly question: Question;
  /** The decision that the answer made, once it is saved. None for a skip. */
  readonly saved?: Promise<Correction | undefined>;
}

export interface Queue {
  /** Undefined while loading, and null when nothing is left. */
  readonly data: Question | null | undefined;
  readonly error: unknown;
  readonly waiting: number;
  readonly answered: number;
  readonly skipped: number;
  readonly canUndo: boolean;
  refetch(): void;
  answer(answer: Answer): void;
  skip(): void;
  undo(): void;
  restart(): void;
}

/** Keeps a batch of questions at hand, so that the next appears at once while the last answer is being saved. */
export function useQueue(): Queue {
  const [state, setState] = useState<{
    questions: readonly Question[];
    total: number;
    isLoading: boolean;
    error?: unknown;
  }>({ questions: [], total: 0, isLoading: true });
  const [steps, setSteps] = useState<readonly Step[]>([]);
  const skipped = useRef(new Set<string>());
  const writes = useRef<Promise<unknown>>(Promise.resolve());
  /** Counts answers, so that a batch that was read before one of them is thrown away. */
  const turn = useRef(0);

  /** Reads the queue again once all answers are saved, with `first` in front if it is still open. */
  function refill(first?: Question): void {
    const asked = ++turn.current;
    setState((old) => ({ ...old, isLoading: true, error: undefined }));
    writes.current
      .then(() => client.review.list.query({ limit: Math.min(BATCH + skipped.current.size, MAX_PAGE) }))
      .then(
        ({ items, total }) => {
          if (asked !== turn.current) return;
          const open = items.filter((question) => !skipped.current.has(idOf(question)));
          setState(({ questions: [shown] }) => {
            // The question on the screen stays there.
            const front =
              open.find((question) => idOf(question) === idOf(first ?? shown ?? question)) ??
              (first ? undefined : shown);
            return {
              questions: front ? [front, ...open.filter((question) => question !== front)] : open,
              total,
              isLoading: false,
            };
          });
        },
        (error) => asked === turn.current && setState((old) => ({ ...old, isLoading: false, error })),
      );
  }

  // The first batch is read once. Leaving the page refreshes the others, which the answers have changed.
  useEffect(() => {
    refill();
    return () => void writes.current.then(() => queryClient.invalidateQueries());
  }, []);

  function advance(step: Step, rest: readonly Question[]): void {
    setSteps([...steps, step]);
    setState({ ...state, questions: rest, total: state.total - (step.saved ? 1 : 0) });
    if (rest.length <= REFILL_AT || state.isLoading) refill();
  }

  function write<T>(work: () => Promise<T>, onError: () => void): Promise<T | undefined> {
    const result = writes.current.then(work).catch((error) => {
      toastError(error);
      onError();
      return undefined;
    });
    writes.current = result;
    return result;
  }

  useEffect(() => {
    if (!state.isLoading)
      queryClient.setQueryData(trpc.review.list.queryKey({ limit: 1 }), {
        items: [],
        nextCursor: null,
        total: state.total,
      });
  }, [state.total, state.isLoading]);

  const [question, ...later] = state.questions;
  return {
    data: question ?? (state.isLoading ? undefined : null),
    error: question ? undefined : state.error,
    waiting: state.total,
    answered: steps.filter(({ saved }) => saved).length,
    skipped: skipped.current.size,
    canUndo: steps.length > 0,
    refetch: () => refill(),

    answer(answer) {
      if (!question) return;
      const saved = write(
        () => send(question, answer),
        () => {
          setSteps((all) => all.filter((step) => step.question !== question));
          refill(question);
        },
      );
      // Other questions about the same companies may be out of date now. They come back with the next batch.
      advance(
        { question, saved },
        later.filter((other) => !touches(other, question)),
      );
    },

    skip() {
      if (!question) return;
      skipped.current.add(idOf(question));
      advance({ question }, later);
    },

    undo() {
      const last = steps.at(-1);
      if (!last) return;
      setSteps(steps.slice(0, -1));
      skipped.current.delete(idOf(last.question));
      const takeBack = async (): Promise<unknown> => {
        const correction = await last.saved;
        return correction && client.decisions.undo.mutate({ id: correction.decision.id });
      };
      write(takeBack, () => {});
      setState({ ...state, questions: [] });
      refill(last.question);
    },

    restart() {
      skipped.current.clear();
      refill();
    },
  };
}
