import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inputs } from "../../index.ts";
import { type Correction, client, errorReason, refreshAll } from "../api.ts";
import { count, describeChanges, placeOf, sentence } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Alert, Loading } from "../ui/states.tsx";
import { announce } from "../ui/toast.tsx";

type Regrouping =
  | Extract<Inputs["decisions"]["preview"], { kind: "merge" | "split" | "setParent" | "separate" | "ignore" | "alias" }>
  | ({ readonly kind: "answer" } & Inputs["review"]["answer"]);

interface Props {
  readonly request: Regrouping;
  /** The text of its button, if that is not its kind. */
  readonly verb?: string;
  readonly onDone: () => void;
  readonly onCancel: () => void;
}

function send(request: Regrouping & { supersede: boolean }, isPreview: boolean): Promise<Correction> {
  if (request.kind === "answer") {
    const { kind: _, ...input } = request;
    return client.review.answer.mutate({ ...input, dryRun: isPreview });
  }
  if (isPreview) return client.decisions.preview.mutate(request);
  const { kind, ...input } = request;
  return client.decisions[kind].mutate(input as never);
}

/** Shows what a correction would do, and does it when told to. */
export function CorrectionForm({ request: asked, verb, onDone, onCancel }: Props): ReactNode {
  const [supersede, setSupersede] = useState(false);
  const [note, setNote] = useState("");
  const request = { ...asked, supersede };
  const preview = useQuery({
    queryKey: ["preview", request],
    queryFn: () => send(request, true),
    gcTime: 0,
  });
  const save = useMutation({
    mutationFn: () => send({ ...request, note }, false),
    onSuccess(correction) {
      onDone();
      announce(correction);
    },
  });
  const error = save.error ?? preview.error;
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (preview.data && !save.isPending) save.mutate();
      }}
    >
      {error ? (
        <Alert error={error}>
          {errorReason(error) === "CONTRADICTION" && (
            <button type="button" className="small" onClick={() => setSupersede(true)}>
              Supersede it
            </button>
          )}
          {errorReason(error) === "CONFLICT" && (
            <button type="button" className="small" onClick={() => refreshAll().then(onCancel)}>
              Reload
            </button>
          )}
        </Alert>
      ) : preview.data ? (
        <Outcome correction={preview.data} />
      ) : (
        <Loading />
      )}
      <label className="field">
        Note
        <input
          ref={(box) => void (box?.closest("dialog")?.contains(document.activeElement) || box?.focus())}
          value={note}
          maxLength={2000}
          placeholder="Why? (optional)"
          onChange={(event) => setNote(event.target.value)}
        />
      </label>
      <footer className="row end">
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
        <button type="submit" className="primary" disabled={!preview.data || save.isPending}>
          {verb ?? sentence(request.kind)}
        </button>
      </footer>
    </form>
  );
}

function Outcome({ correction }: { correction: Correction }): ReactNode {
  const { decision, companies, locations, families, changes } = correction;
  if (decision.kind === "ignore" || decision.kind === "alias") {
    return (
      <section aria-label="Preview">
        <p>
          {sentence(decision.text)}.{decision.kind === "ignore" && " It will be neither evidence nor shown."}
        </p>
        <p className="muted">{describeChanges(changes)}</p>
      </section>
    );
  }
  const groups = decision.level === "location" ? locations : companies;
  const isOfFamilies = decision.level === "family";
  const outcome =
    isOfFamilies && !families.length ? "no family" : count((isOfFamilies ? families : groups).length, decision.level);
  return (
    <section aria-label="Preview" className="stack tight">
      <p className="muted">
        Afterwards, {outcome}
        {decision.supersedes.length > 0 && `, overruling decision ${decision.supersedes.join(", ")}`}:
      </p>
      <ul className="options tall">
        {isOfFamilies
          ? families.map((family) => (
              <li key={family.id}>
                <b>{nameOf(family)}</b>
                <span className="muted">{count(family.companyCount, "company")}</span>
              </li>
            ))
          : groups.map((group) => (
              <li key={group.id}>
                <span>
                  <b>{nameOf(group)}</b> <span className="muted">{placeOf(group.fields)}</span>
                </span>
                <span className="muted">
                  {count(group.recordCount, "record")}
                  {"locationCount" in group && `, ${count(group.locationCount, "location")}`}
                </span>
              </li>
            ))}
      </ul>
    </section>
  );
}
