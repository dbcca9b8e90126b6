import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { SHARED_FIELDS } from "../../../src/model/decision.ts";
import { FIELDS, type Field } from "../../../src/model/fields.ts";
import { type Company, client, refreshAll } from "../api.ts";
import { count, label, number, sentence, when } from "../format.ts";
import { useMay } from "../session.ts";
import { IgnoreButton } from "../ui/ignore-button.tsx";
import { Card } from "../ui/page.tsx";
import { announce, toastError, undoDecision } from "../ui/toast.tsx";
import { Value, valuesOf } from "../ui/value.tsx";

type Group = Pick<Company, "id" | "fields" | "provenance" | "version" | "fusedFrom" | "recordCount">;

/** The fused fields of a company or location. Each opens to show where its value came from. */
export function FieldList({ group }: { group: Group }): ReactNode {
  const mayCorrect = useMay("reviewer");
  const set = useMutation({
    mutationFn: (change: { field: Field; value: string }) =>
      client.decisions.setField.mutate({ id: group.id, ...change, versions: { [group.id]: group.version } }),
    onSuccess: announce,
    onError(error) {
      toastError(error);
      refreshAll();
    },
  });
  const isKnown = (field: Field): boolean => group.provenance.some((entry) => entry.field === field);
  const missing = FIELDS.filter((field) => !isKnown(field));
  const sampled =
    group.fusedFrom < group.recordCount
      ? ` Fused from the ${number(group.fusedFrom)} most recent and complete records.`
      : "";
  const row = (field: Field): ReactNode => (
    <FieldRow
      key={field}
      field={field}
      group={group}
      onSet={mayCorrect && !set.isPending ? (value) => set.mutate({ field, value }) : undefined}
    />
  );
  return (
    <Card title="Fields" hint={`Open a field to see where its value came from.${sampled}`}>
      {FIELDS.filter(isKnown).map(row)}
      {mayCorrect && missing.length > 0 && (
        <details className="more">
          <summary className="muted">{count(missing.length, "empty field")}</summary>
          {missing.map(row)}
        </details>
      )}
    </Card>
  );
}

function FieldRow({ field, group, onSet }: { field: Field; group: Group; onSet?: (value: string) => void }): ReactNode {
  const entries = group.provenance.filter((entry) => entry.field === field);
  const losers = entries.flatMap((entry) => entry.losers);
  const decision = entries[0]?.decision;
  const value = group.fields[field] ?? "";
  const sharedField = SHARED_FIELDS.find((name) => name === field);
  return (
    <details className="field-row" aria-label={label(field)}>
      <summary>
        <span className="muted">{label(field)}</span>
        <span className="values">
          {value ? (
            valuesOf(field, value).map((text) => <bdi key={text}>{field === "updated_at" ? when(text) : text}</bdi>)
          ) : (
            <span className="muted">—</span>
          )}
        </span>
        {decision ? (
          <span className="badge accent">set by hand</span>
        ) : losers.length > 0 ? (
          <span className="badge">{count(losers.length, "other value")}</span>
        ) : null}
      </summary>
      <div className="stack tight">
        {entries.map((entry) => (
          <p key={entry.value}>
            {(entries.length > 1 || field === "website" || field === "social") && (
              <b>
                <Value field={field} text={entry.value} />:{" "}
              </b>
            )}
            {sentence(entry.reason)}.{" "}
            {entry.record && (
              <span className="muted">
                From <code>{entry.record}</code>
              </span>
            )}
          </p>
        ))}
        {onSet && sharedField && value && (
          <ul className="options" aria-label="Values to ignore">
            {valuesOf(field, value).map((text) => (
              <li key={text}>
                <span className="muted">
                  Is <bdi>{text}</bdi> an agent’s, a portal’s or a dummy?
                </span>
                <IgnoreButton
                  field={sharedField}
                  value={field === "address" ? [text, group.fields.city].filter(Boolean).join(", ") : text}
                  country={group.fields.country}
                />
              </li>
            ))}
          </ul>
        )}
        {losers.length > 0 && (
          <ul className="options" aria-label="Values that lost">
            {losers.map((loser) => (
              <li key={loser.value}>
                <span>
                  <bdi>{loser.value}</bdi>{" "}
                  <span className="muted">
                    <code>{loser.record}</code>
                    {loser.count > 1 && ` and ${number(loser.count - 1)} more`}
                  </span>
                </span>
                {onSet && (
                  <button
                    type="button"
                    className="small"
                    onClick={() => onSet(field === "address" ? loser.record : loser.value)}
                  >
                    Use this
                  </button>
                )}
              </li>
            ))}
          </ul>
        )}
        {onSet && (
          <form className="row" action={(form) => onSet(String(form.get("value")))}>
            <input
              key={value}
              name="value"
              className="grow"
              aria-label={`New ${label(field).toLowerCase()}`}
              defaultValue={value}
            />
            <button type="submit">Set</button>
            {decision ? (
              <button type="button" onClick={() => undoDecision(decision)}>
                Undo decision {decision}
              </button>
            ) : null}
          </form>
        )}
      </div>
    </details>
  );
}
