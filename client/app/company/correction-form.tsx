import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inputs } from "../../index.ts";
import { type Correction, client, errorReason, refreshAll } from "../api.ts";
import { count, placeOf, sentence } from "../format.ts";
import { nameOf } from "../ui/company-table.tsx";
import { Alert, Loading } from "../ui/states.tsx";
import { announce } from "../ui/toast.tsx";

type Regrouping = Extract<Inputs["decisions"]["preview"], { kind: "merge" | "split" | "setParent" }>;

interface Props {
  readonly request: Regrouping;
  /** The text of its button, if that is not its kind. */
  readonly verb?: string;
  readonly onDone: () => void;
  readonly onCancel: () => void;
}

function send(request: Regrouping): Promise<Correction> {
  if (request.kind === "setParent") return client.decisions.setParent.mutate(request);
  return request.kind === "merge" ? client.decisions.merge.mutate(request) : client.decisions.split.mutate(request);
}

/** Shows what a correction would do, and does it when told to. */
export function CorrectionForm({ request: asked, verb, onDone, onCancel }: Props): ReactNode {
  const [supersede, setSupersede] = useState(false);
  const [note, setNote] = useState("");
  const request = { ...asked, supersede };
  const preview = useQuery({
    queryKey: ["preview", request],
    queryFn: () => client.decisions.preview.mutate(request),
    gcTime: 0,
  });
  const save = useMutation({
    mutationFn: () => send({ ...request, note }),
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
        save.mutate();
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

function Outcome({ correction: { decision, companies, locations, families } }: { correction: Correction }): ReactNode {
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
      <ul className="options">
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
