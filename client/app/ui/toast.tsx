import { type ReactNode, useSyncExternalStore } from "react";
import { type Correction, client, errorMessage, noteFailure, refreshAll } from "../api.ts";
import { sentence } from "../format.ts";

interface Toast {
  readonly text: string;
  readonly isError?: boolean;
  readonly undo?: () => void;
}

const SHOWN_MILLISECONDS = 12_000;

let current: Toast | undefined;
const listeners = new Set<() => void>();

export function toast(next: Toast | undefined): void {
  current = next;
  for (const listener of listeners) listener();
  if (next) setTimeout(() => current === next && toast(undefined), SHOWN_MILLISECONDS);
}

export function toastError(error: unknown): void {
  noteFailure(error);
  toast({ text: errorMessage(error), isError: true });
}

type DecisionListener = (decision: Correction["decision"]) => void;

const decisionListeners = new Set<DecisionListener>();

/** Calls `listener` after each decision that is announced or undone here. Returns the function that stops it. */
export function onDecision(listener: DecisionListener): () => void {
  decisionListeners.add(listener);
  return () => void decisionListeners.delete(listener);
}

function refreshAfterDecision(decision: Correction["decision"]): Promise<void> {
  for (const listener of decisionListeners) listener(decision);
  return refreshAll();
}

const others = ({ batch }: Correction["decision"]): string => (batch ? `, and ${batch.last - batch.first} more` : "");

/** With `all`, the others that the same answer made too. */
export async function undoDecision(id: number, all = false): Promise<void> {
  try {
    const { decision } = await client.decisions.undo.mutate({ id, all });
    toast({ text: `Undone: ${decision.text}${all ? others(decision) : ""}.` });
    await refreshAfterDecision(decision);
  } catch (error) {
    toastError(error);
    await refreshAll();
  }
}

/** Tells of a decision that was made, and offers to take it back. */
export function announce({ decision }: Correction): Promise<void> {
  toast({ text: `${sentence(decision.text)}${others(decision)}.`, undo: () => undoDecision(decision.id, true) });
  return refreshAfterDecision(decision);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(subscribe, () => current);
  return (
    <div className="toasts" aria-live="polite">
      {shown && (
        <div className={shown.isError ? "toast danger" : "toast"}>
          <span>{shown.text}</span>
          {shown.undo && (
            <button type="button" className="small" onClick={shown.undo}>
              Undo
            </button>
          )}
          <button type="button" className="quiet small" aria-label="Dismiss" onClick={() => toast(undefined)}>
            ✕
          </button>
        </div>
      )}
    </div>
  );
}
