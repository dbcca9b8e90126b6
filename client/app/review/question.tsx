import { type ReactNode, useEffect, useState } from "react";
import { Link } from "wouter";
import type { Question } from "../api.ts";
import { count, number, percent, placeOf } from "../format.ts";
import { Evidence } from "../ui/evidence.tsx";
import { useKeys } from "../ui/keys.ts";
import { Card } from "../ui/page.tsx";
import { type Side, SideBySide } from "../ui/side-by-side.tsx";

type Group = Question["a"]["group"];

const pathOf = ({ id }: Group): string => (id.startsWith("L") ? `/locations/${id}` : `/companies/${id}/records`);

/** `children` stand under the two groups. */
export function QuestionView({ question, children }: { question: Question; children?: ReactNode }): ReactNode {
  const { level, kind, reason, a, b, score } = question;
  const [showsRecords, setShowsRecords] = useState(false);
  const toggle = (): void => setShowsRecords(!showsRecords);
  useKeys({ r: toggle });
  useEffect(() => void (question.id && scrollTo(0, 0)), [question.id]);
  const sideOf = ({ group }: { group: Group }): Side => ({
    ...group,
    heading: (
      <>
        {count(group.recordCount, "record")} <span className="muted">{kind === "keep" ? "of" : "in"}</span>{" "}
        <Link href={pathOf(group)}>{group.id}</Link>
      </>
    ),
  });
  return (
    <div className={level === "family" ? undefined : "columns wide-left"}>
      <Card
        title={level === "family" ? "Are these of one family?" : `Are these one ${level}?`}
        hint={`They are ${kind === "keep" ? "together" : "apart"} now. ${reason}${question.amount ? ` At stake: ${number(Number(question.amount))}.` : ""}`}
        actions={
          <button type="button" className="small" aria-keyshortcuts="r" aria-expanded={showsRecords} onClick={toggle}>
            Records <kbd>R</kbd>
          </button>
        }
      >
        <SideBySide sides={[sideOf(a), sideOf(b)]} />
        {showsRecords && (
          <section className="records" aria-label="Records">
            <Records group={a.group} />
            <Records group={b.group} />
          </section>
        )}
        {children}
      </Card>
      {level !== "family" && (
        <Card
          title={`${percent(score[level])} for the closest two records`}
          hint={`“${a.record.fields.name ?? a.record.ref}” and “${b.record.fields.name ?? b.record.ref}”`}
        >
          <Evidence score={score} level={level} />
        </Card>
      )}
    </div>
  );
}

function Records({ group }: { group: Group }): ReactNode {
  return (
    <ul className="stack tight">
      {group.records.map(({ ref, fields }) => (
        <li key={ref}>
          <b>{fields.name}</b>
          <div>{[fields.address ?? placeOf(fields), fields.phone, fields.website].filter(Boolean).join(" · ")}</div>
          <code>{ref}</code>
        </li>
      ))}
      {group.recordCount > group.records.length && (
        <li>
          <Link href={pathOf(group)}>{count(group.recordCount - group.records.length, "more record")}</Link>
        </li>
      )}
    </ul>
  );
}
