import providers from "email-providers/all.json" with { type: "json" };
import type { Site } from "../model/record.ts";
import placeholders from "./data/placeholders.json" with { type: "json" };
import platforms from "./data/platforms.json" with { type: "json" };
import { parseLink } from "./website.ts";

export const EMAIL_SEPARATORS = /[|;,\s<>]/;

const FREE_MAIL = new Set<string>([...providers, ...platforms.mailProviders]);
/** Certified mail, which the law gives every Italian, German and Turkish business, from a few providers. */
const CERTIFIED_MAIL =
  /^((pec|pec-\w+|\w+-pec|cert\w*mail|postacert\w*|legalmail)\.(it|eu|com|net)|de-mail\.de|\w+\.kep\.tr)$/;
const PLACEHOLDER_DOMAINS = new Set(placeholders.domains);
const PLACEHOLDER_MAILBOXES = new Set(placeholders.mailboxes);

export function parseEmail(raw: string): string | undefined {
  const parts = /^(?:mailto:)?([^@\s]{1,64})@((?:[^@\s.]{1,63}\.){1,6}[a-z]{2,24})\.?$/.exec(raw.toLowerCase());
  if (!parts || PLACEHOLDER_MAILBOXES.has(parts[1]) || PLACEHOLDER_DOMAINS.has(parts[2])) return undefined;
  return `${parts[1]}@${parts[2]}`;
}

/** The business's domain, unless the address is with a mail provider. */
export function siteOfEmail(email: string): Site | undefined {
  const host = email.slice(email.indexOf("@") + 1);
  const link = FREE_MAIL.has(host) ? null : parseLink(host);
  if (link?.kind !== "site" || FREE_MAIL.has(link.site.domain) || CERTIFIED_MAIL.test(link.site.domain))
    return undefined;
  return { ...link.site, page: "", fromEmail: true };
}
