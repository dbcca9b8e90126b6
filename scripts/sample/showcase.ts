// What `npm start` shows: a supplier list, a CRM and a chain's stores. The towns are real, and the businesses invented.
// Phone numbers are from the ranges that are kept for fiction.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { LineWriter } from "./generate.ts";
import { Random } from "./random.ts";
import words from "./showcase.json" with { type: "json" };
import { coinWord } from "./world.ts";

type CountryCode = keyof typeof words.countries;

interface Place {
  readonly country: CountryCode;
  readonly street: string;
  readonly town: string;
  readonly postcode: string;
  readonly phone: string;
}

interface Firm extends Place {
  /** Without its legal form. */
  readonly name: string;
  readonly website: string;
}

const FIRMS = 300;
const STORES = 60;
const ENDINGS = ["ley", "ford", "wick", "ton", "well", "more", "den", "by", "stead", "croft"];
const SECTORS = ["AP", "DQ", "HE", "JL", "NB", "RT", "SW", "WU"];
const ABBREVIATIONS: Record<string, string> = { Street: "St", Road: "Rd", Avenue: "Ave", Drive: "Dr", Lane: "Ln" };

class Showcase {
  readonly suppliers = [
    ["Vendor No", "Vendor Name", "Street", "City", "Postcode", "Country", "Phone", "Payment Terms"],
  ];
  readonly crm = [
    ["Account ID", "Account Name", "Website", "Phone", "Billing Street", "Billing City", "Billing Country"],
  ];
  readonly stores = [["store_id", "name", "address", "city", "postcode", "country", "phone", "website"]];
  private readonly random = new Random(7);
  private readonly taken = new Set<string>();

  /** Draws until no mark of the draw has been used, so that no two businesses are alike by chance. */
  private fresh<T>(draw: () => T, marksOf: (drawn: T) => string[]): T {
    for (;;) {
      const drawn = draw();
      const marks = marksOf(drawn);
      if (marks.some((mark) => this.taken.has(mark))) continue;
      for (const mark of marks) this.taken.add(mark);
      return drawn;
    }
  }

  place(country: CountryCode): Place {
    const { random } = this;
    const { streets, towns } = words.countries[country];
    const digits = (length: number): string => String(random.between(1, 10 ** length - 1)).padStart(length, "0");
    return this.fresh(
      () => {
        const [town, district, prefix] = random.pick(towns);
        const postcode = country === "GB" ? `${district} ${digits(1)}${random.pick(SECTORS)}` : district + digits(2);
        const street = `${random.between(1, 240)} ${random.pick(streets)}`;
        return { country, town, postcode, street, phone: prefix + digits(country === "GB" ? 3 : 2) };
      },
      ({ phone, street, town }) => [phone, town + parseInt(street, 10)],
    );
  }

  addFirm(): void {
    const { random } = this;
    const country = random.chance(0.8) ? "GB" : "US";
    const [stem, trade] = this.fresh(
      () => [coinWord(random.between(10, 4000), ENDINGS), random.pick(words.trades)],
      ([word, kind]) => [word.slice(0, 6), kind + word.slice(0, 3), kind + word.slice(-6)],
    );
    const website = `${stem}${trade.split(" ")[0]}.${words.countries[country].ending}`.toLowerCase();
    const firm = { ...this.place(country), name: `${stem} ${trade}`, website };
    this.addSupplier(firm);
    if (random.chance(0.3)) this.addSupplier(this.retyped(firm), true);
    const hasSisters = random.chance(0.1);
    if (random.chance(hasSisters ? 0.15 : 0.5)) this.addAccount(random.chance(0.4) ? this.retyped(firm) : firm);
    for (const role of words.sisters.slice(0, hasSisters ? random.between(1, 3) : 0))
      this.addSupplier({ ...firm, name: `${firm.name} ${role}` });
    // A short name with nothing else to go by, or a namesake in another town, is an honest doubt.
    if (random.chance(0.08)) this.addAccount({ ...firm, name: stem, street: "", phone: "", website: "" });
    if (random.chance(0.05)) this.addAccount({ ...firm, ...this.place(country), website: "" });
  }

  addStore(): void {
    const place = this.place("GB");
    const store = { ...place, name: `${words.chain} ${place.town}`, website: "tarnwickcoffee.co.uk" };
    const { name, street, town, postcode, country, phone, website } = store;
    this.stores.push([`T${100 + this.stores.length * 3}`, name, street, town, postcode, country, phone, website]);
    if (this.random.chance(0.25)) this.addAccount({ ...this.retyped(store), name: words.chain });
  }

  private retyped(firm: Firm): Firm {
    const { random } = this;
    const slip = random.between(firm.name.indexOf(" ") + 3, firm.name.length - 1);
    return {
      ...firm,
      name: random.chance(0.25) ? firm.name.slice(0, slip) + firm.name.slice(slip + 1) : firm.name,
      street: random.chance(0.2) ? "" : firm.street.replace(/\w+$/, (word) => ABBREVIATIONS[word] ?? word),
      phone: random.chance(0.4) ? "" : firm.phone.replace(/\D/g, ""),
    };
  }

  private addSupplier({ name, street, town, postcode, country, phone }: Firm, isShouted = false): void {
    const { random } = this;
    const legal = `${name} ${words.countries[country].forms[Number(isShouted)]}`;
    const [key, terms] = [
      String(this.suppliers.length * 13).padStart(7, "0"),
      random.pick(["NET30", "NET45", "NET60"]),
    ];
    this.suppliers.push([key, isShouted ? legal.toUpperCase() : legal, street, town, postcode, country, phone, terms]);
  }

  private addAccount({ name, website, phone, street, town, country }: Firm): void {
    const site = website && this.random.chance(0.8) ? `https://www.${website}` : "";
    this.crm.push([`A-${1000 + this.crm.length * 7}`, name, site, phone, street, town, words.countries[country].name]);
  }
}

export function writeShowcase(folder: string): void {
  const showcase = new Showcase();
  for (let number = 0; number < FIRMS; number++) showcase.addFirm();
  for (let number = 0; number < STORES; number++) showcase.addStore();
  mkdirSync(folder, { recursive: true });
  for (const name of ["suppliers", "crm", "stores"] as const) {
    const lines = new LineWriter(join(folder, `${name}.csv`), "");
    for (const cells of showcase[name]) lines.write(cells.join());
    lines.close();
  }
}
