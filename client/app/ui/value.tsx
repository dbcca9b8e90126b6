import type { ReactNode } from "react";
import { LIST_SEPARATOR } from "../../../src/model/fields.ts";
import { when } from "../format.ts";

const HOST_AND_PATH = /^[a-z0-9-]+(\.[a-z0-9-]+)+(\/[^\s\\]*)?$/i;
const LISTS = ["other_names", "website", "phone", "email", "social", "registration_number", "category"];

export function valuesOf(field: string, text: string | undefined): string[] {
  return !text ? [] : LISTS.includes(field) ? text.split(LIST_SEPARATOR) : [text];
}

/** One value of a field. A link is only ever made by putting https:// before a plain host name. */
export function Value({ field, text }: { field: string; text: string }): ReactNode {
  if (field === "updated_at") return when(text);
  if ((field !== "website" && field !== "social") || !HOST_AND_PATH.test(text)) return <bdi>{text}</bdi>;
  return (
    <a href={`https://${text}`} target="_blank" rel="noopener noreferrer">
      {text}
    </a>
  );
}
