import { domainToASCII } from "node:url";
import { parse } from "tldts";
import { memoize, NONE } from "../base/collections.ts";
import type { Site } from "../model/record.ts";
import placeholders from "./data/placeholders.json" with { type: "json" };
import platforms from "./data/platforms.json" with { type: "json" };
import { dropUmlautSpelling, spellingMap, squash } from "./text.ts";

/** A web address is a business's own site, or its profile on somebody else's. */
export type Link =
  { readonly kind: "site"; readonly site: Site } | { readonly kind: "profile"; readonly profile: string };

export const LINK_SEPARATORS = /[|\s]|[,;](?=\s|https?:|www\.|[a-z0-9-]+\.[a-z]{2,}(?:[,;/]|$))[\s]?/i;

const SOCIAL_NETWORKS = spellingMap(platforms.social);
const HOME_OF_NETWORK: Record<string, string[]> = platforms.social;
const PATH_HOSTED = new Set(platforms.pathHosted);
const SUBDOMAIN_HOSTED = new Set(platforms.subdomainHosted);
/** These have a domain in every country. */
const PATH_HOSTED_LABELS = new Set(platforms.pathHostedEverywhere);
const SUBDOMAIN_HOSTED_LABELS = new Set(platforms.subdomainHostedEverywhere);
const PATH_PREFIXES = new Set(platforms.pathPrefixes);
const NOT_PROFILES = new Set(platforms.notProfiles);
const PLACEHOLDER_DOMAINS = new Set(placeholders.domains);
const BARE_HOST = /^(?!www)[a-z0-9-]+(?:\.[a-z0-9-]+)+$/;
const URL_PARTS =
  /^(?:[a-z]+:\/{1,2})*(?:www\d?\.)?([^/?#:@\s]+\.[^/?#:@\s]+?)\.?(?::\d+)?(\/[^?#]*)?(?:\?([^#]*))?(?:#.*)?$/;
// Governments and school systems give each of their bodies a subdomain.
const PUBLIC_BODIES =
  /\.(gov|edu|mil)$|(^|\.)(gov|gob|gouv|govt|go|gc|edu|ac|sch|k12|state|lib|ci|co(?=\.[a-z]{2}\.us))\.([a-z]{2}\.)?[a-z]{2}$/;
const TRACKING = /^(utm_|y_source|fbclid|gclid|ref|cid|source|cmp|lang|locale|hl)/;
const FRONT_PAGE = /\/(index|home|default)(\.\w+)?$|^\/[a-z]{2}([-_][a-z]{2})?$/;

interface Host {
  readonly registered: string;
  /** "" on a platform's own pages. */
  readonly domain: string;
  readonly label: string;
  readonly subdomain: string;
  /** Its pages are other businesses' listings. */
  readonly isDirectory: boolean;
}

const parseHost = memoize(readHost, 512);

function readHost(text: string): Host | null {
  const host = /[^ -~]/.test(text) ? domainToASCII(text) : text;
  const icann = parse(host, { extractHostname: false });
  if (!icann.domain || !icann.isIcann || PLACEHOLDER_DOMAINS.has(icann.domain) || /[^a-z0-9._-]/.test(host))
    return null;
  const registered = icann.domain;
  let domain = registered;
  const brand = icann.domainWithoutSuffix ?? "";
  if (SUBDOMAIN_HOSTED.has(registered) || SUBDOMAIN_HOSTED_LABELS.has(brand)) {
    domain = icann.subdomain ? `${icann.subdomain.split(".").at(-1)}.${registered}` : "";
  } else if (icann.subdomain && PUBLIC_BODIES.test(registered)) {
    domain = `${icann.subdomain.split(".").at(-1)}.${registered}`;
  } else if (icann.subdomain) {
    domain = parse(host, { extractHostname: false, allowPrivateDomains: true }).domain ?? "";
  }
  const label = dropUmlautSpelling(squash(domain.includes(".") ? domain.slice(0, domain.indexOf(".")) : domain));
  const isDirectory = PATH_HOSTED.has(registered) || PATH_HOSTED_LABELS.has(brand);
  return { registered, domain, label, subdomain: host.slice(0, -domain.length - 1), isDirectory };
}

export function parseLink(raw: string): Link | null {
  const text = raw.slice(0, 500).toLowerCase();
  const parts = BARE_HOST.test(text) ? [text, text, "", ""] : URL_PARTS.exec(text);
  const host = parts && parseHost(parts[1]);
  if (!host) return null;
  const path = parts[2] ? parts[2].replace(/\/+$/, "") : "";
  const query = parts[3] ? parts[3].split("&").filter((pair) => pair && !TRACKING.test(pair)) : NONE;
  const network = SOCIAL_NETWORKS.get(host.registered);
  if (network) return profileOn(HOME_OF_NETWORK[network][0], accountIn(path, query));
  if (host.isDirectory && (path.length > 1 || host.subdomain)) {
    const isListing = path.length > 1 && !NOT_PROFILES.has(path.slice(1));
    return profileOn(host.registered, isListing ? path.slice(1) + (query.length ? `?${query.join("&")}` : "") : "");
  }
  if (!host.domain || host.isDirectory) return null;
  const page =
    host.subdomain + (path ? path.replace(FRONT_PAGE, "") : "") + (query.length ? `?${query.join("&")}` : "");
  return { kind: "site", site: { domain: host.domain, label: host.label, page, fromEmail: false } };
}

/** A value of a social column: a link, or a bare handle on the network that the column's header names. */
export function parseSocial(raw: string, header: string): string | undefined {
  const link = parseLink(raw);
  if (link?.kind === "profile") return link.profile;
  const network = Object.keys(HOME_OF_NETWORK).find((name) => header.toLowerCase().includes(name));
  if (!network || !/^@?[\w.-]{2,}$/.test(raw) || /\.com$/i.test(raw)) return undefined;
  return profileOn(HOME_OF_NETWORK[network][0], accountIn(`/${raw.toLowerCase()}`, []))?.profile;
}

function accountIn(path: string, query: readonly string[]): string {
  const steps = path.split("/").filter(Boolean);
  if (steps[0] === "profile.php") return query.find((pair) => pair.startsWith("id="))?.slice(3) ?? "";
  if (!steps.length || NOT_PROFILES.has(steps[0])) return "";
  const prefixed = PATH_PREFIXES.has(steps[0]);
  // Facebook writes one page as /pages/Acme/123456789, /Acme-123456789 and /123456789.
  const id = (prefixed ? steps : steps.slice(0, 1)).map((step) => /(?:^|-)(\d{9,})$/.exec(step)?.[1]).find(Boolean);
  if (id) return id;
  if (!prefixed || steps[0] === "pg") return (steps[prefixed ? 1 : 0] ?? "").replace(/^@/, "");
  return steps.length > 1 ? steps.slice(0, steps[1] === "category" ? 4 : 2).join("/") : "";
}

function profileOn(host: string, account: string): Extract<Link, { kind: "profile" }> | null {
  return account ? { kind: "profile", profile: `${host}/${account}` } : null;
}
