// How three lists describe a business, each with its own columns and faults.
import type { Random } from "./random.ts";
import words from "./words.json" with { type: "json" };
import type { Branch, Business } from "./world.ts";

export interface List {
  readonly name: string;
  readonly columns: readonly string[];
  readonly delimiter: string;
  /** How a quote is written inside a quoted field. */
  readonly escapedQuote: string;
  row(business: Business, branch: Branch, random: Random): Record<string, string>;
}

/** The number of a web agency, which stands on many of its clients' sites. */
const AGENCY_PHONE = "12025550147";
const SITE_VENDORS = ["Pagecraft Hosting Inc.", "Sitewright LLC"];

const countryOf = ({ town }: Branch): (typeof words.countries)["us"] =>
  words.countries[town.country] as (typeof words.countries)["us"];
const phoneOf = (branch: Branch): string => countryOf(branch).callingCode + branch.phone;

function streetOf({ number, street, streetType }: Branch, isShort: boolean): string {
  return `${number} ${street} ${isShort ? words.streetTypes[streetType] : streetType}`;
}

function placeOf(branch: Branch): Record<string, string> {
  const { town, postcode } = branch;
  return {
    city: town.name.toLowerCase(),
    country_code: town.country,
    country_name: countryOf(branch).name,
    phone_country_code: town.country,
    region_code: town.regionCode,
    region_name: town.region,
    zip_code: postcode.toLowerCase(),
  };
}

/** The name as somebody else might write it. */
function respell(name: string, branch: Branch, random: Random): string {
  const style = random.fraction();
  if (style < 0.1) return `${name} ${countryOf(branch).legalForm}`;
  if (style < 0.15) return name.toUpperCase();
  if (style < 0.2) return name.replace(" & ", " and ").replace("'", "");
  if (style < 0.24) return `${name} - ${branch.town.name}`;
  const slip = random.between(2, name.length - 1);
  return style < 0.27 ? name.slice(0, slip) + name.slice(slip + 1) : name;
}

export const WEBSITES: List = {
  name: "website_dataset",
  columns:
    "root_domain domain_suffix language legal_name main_city main_country main_region phone site_name tld s_category".split(
      " ",
    ),
  delimiter: ";",
  escapedQuote: '""',
  row({ name, domain = "", category }, branch, random) {
    const phone = phoneOf(branch);
    const rounded = Number(phone).toExponential(2).toUpperCase();
    const hasPlace = random.chance(0.8);
    return {
      root_domain: domain,
      domain_suffix: domain.slice(domain.indexOf(".") + 1),
      language: "en",
      legal_name: random.chance(0.02)
        ? random.pick(SITE_VENDORS)
        : random.chance(0.4)
          ? `${name} ${countryOf(branch).legalForm}`
          : "",
      main_city: hasPlace ? branch.town.name.toLowerCase() : "",
      main_country: countryOf(branch).name,
      main_region: hasPlace ? branch.town.region : "",
      phone: random.chance(0.09) ? "" : random.chance(0.03) ? AGENCY_PHONE : phone.length > 11 ? rounded : phone,
      // Text that was encoded twice: "é" becomes "Ã©".
      site_name: random.chance(0.05)
        ? random.pick(["", "", "Mysite", "Home", "#NAME?"])
        : Buffer.from(name).toString("latin1"),
      tld: domain.slice(domain.lastIndexOf(".") + 1),
      s_category: category,
    };
  },
};

export const FACEBOOK: List = {
  name: "facebook_dataset",
  columns:
    "domain address categories city country_code country_name description email link name page_type phone phone_country_code region_code region_name zip_code".split(
      " ",
    ),
  delimiter: ",",
  escapedQuote: '\\"',
  row({ id, name, domain = "", category }, branch, random) {
    const place = placeOf(branch);
    const blurb = `"${name}" has served ${branch.town.name} since ${random.between(1950, 2020)}.\nCall or visit us, any weekday.`;
    return {
      ...place,
      domain,
      address: random.chance(0.8)
        ? [
            streetOf(branch, false).toLowerCase(),
            place.zip_code,
            place.city,
            place.region_code,
            place.country_name,
          ].join(", ")
        : "",
      categories: random.chance(0.4) ? `${category}|Local Business` : category,
      description: random.chance(0.35) ? blurb : "",
      email: random.chance(0.25)
        ? `info@${domain}`
        : random.chance(0.1)
          ? `${domain.split(".")[0]}${id}@gmail.com`
          : "",
      link: `https://${domain}`,
      name: respell(name, branch, random),
      page_type: "LocalBusiness",
      phone: random.chance(0.65) ? `+${phoneOf(branch)}` : random.pick(["", "", "", "N/A", "0000000000"]),
    };
  },
};

export const GOOGLE: List = {
  name: "google_dataset",
  columns:
    "address category city country_code country_name name phone phone_country_code raw_address raw_phone region_code region_name text zip_code domain".split(
      " ",
    ),
  delimiter: ",",
  escapedQuote: '\\"',
  row({ name, domain, category, branches }, branch, random) {
    const { town, postcode } = branch;
    const street = streetOf(branch, true);
    const hasPhone = random.chance(0.9);
    const platform = random.chance(0.55) ? "facebook.com" : random.chance(0.1) ? "instagram.com" : "";
    return {
      ...placeOf(branch),
      address: random.chance(0.93) ? `${street}, ${town.name}, ${town.regionCode.toUpperCase()} ${postcode}` : "",
      category,
      name: branches.length > 1 && random.chance(0.3) ? `${name} ${town.name}` : respell(name, branch, random),
      phone: hasPhone ? `+${phoneOf(branch)}` : "",
      raw_address: `${street} · ${random.between(3, 20)}+ years in business`,
      raw_phone: hasPhone
        ? `+${countryOf(branch).callingCode} ${branch.phone.replace(/(\d{3})(\d{3})/, "$1-$2-")}`
        : "",
      text: random.chance(0.2)
        ? `4.${random.between(0, 9)} (${random.between(3, 400)}) · ${category} "Friendly, quick and fair."`
        : "",
      domain: domain && random.chance(0.92) ? domain : platform,
    };
  },
};
