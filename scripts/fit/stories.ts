// The kinds of pair that the labelled sets have too few of. The businesses are invented, and so are the labels.
import type { Namer } from "./namer.ts";
import {
  abbreviate,
  CHAINS,
  CONTRASTS,
  coin,
  FACILITIES,
  GENERIC,
  GOVERNMENTS,
  HOLDINGS,
  INSTITUTIONS,
  misspell,
  OFFSHOOTS,
  REGIONS,
  ROLES,
  TITLES,
  TRADES,
  UNITS,
  VENUES,
  WAYPOINTS,
} from "./words.ts";

export const CONTACTS = ["phone", "website", "email", "social", "registration_number", "bank_account"] as const;
export type Contact = (typeof CONTACTS)[number];

/** In a name, it stands for the town of the row. */
export const TOWN = "{town}";

/** A kind of small file. */
export interface Story {
  /** How often it is told. */
  readonly weight: number;
  /** Its rows are one company, or each another. */
  readonly isOneCompany: boolean;
  /** Whether they are one family, where that is known. */
  readonly isOneFamily?: boolean;
  names(namer: Namer): readonly string[];
  /** How often the rows are at one door, elsewhere in one town, in different towns, and in different countries. */
  readonly where: readonly number[];
  /** How often they give the same value of each contact. */
  readonly share: Partial<Readonly<Record<Contact, number>>>;
  /** The file has at least one of these columns. */
  readonly needs?: readonly (Contact | "address" | "city" | "latitude")[];
  /** Whose name a shared domain spells, if not the first row's. */
  readonly domain?: "nobody's";
  /** Its numbers are VAT numbers, which the companies of a group may share. */
  readonly hasVat?: boolean;
  readonly country?: string;
  /** The category of each row. */
  readonly categories?: (namer: Namer) => readonly string[];
  /** Each row is a place of its own, even at one door. */
  readonly areTenants?: boolean;
}

const OWN = { phone: 0.85, website: 0.95, email: 0.6, social: 0.85, registration_number: 1, bank_account: 0.8 };
const GROUP = { phone: 0.6, website: 0.6, email: 0.3, social: 0.15, bank_account: 0.03 };

function same(weight: number, names: Story["names"], more: Partial<Story> = {}): Story {
  return { weight, names, isOneCompany: true, where: [6, 1.5, 2], share: OWN, ...more };
}

function related(weight: number, names: Story["names"], more: Partial<Story> = {}): Story {
  return { weight, names, isOneCompany: false, isOneFamily: true, where: [7, 1, 2], share: GROUP, ...more };
}

function strangers(weight: number, names: Story["names"], more: Partial<Story> = {}): Story {
  return { weight, names, isOneCompany: false, isOneFamily: false, where: [2, 5, 3], share: {}, ...more };
}

/** The firm's name in full, and as `rewrite` has it. */
function rewritten(rewrite: (words: string[], n: Namer) => string, formChance = 0.5): Story["names"] {
  return (n) => {
    const name = `${n.brand()} ${n.trade()} ${n.maybe(0.3, n.trade())}`.trim();
    const form = n.maybe(0.7, n.form());
    return [`${name} ${form}`, `${rewrite(name.split(" "), n)} ${n.maybe(formChance, form)}`];
  };
}

const initialsOf = (words: readonly string[]): string =>
  words
    .map((word) => word[0])
    .join("")
    .replace("&", "");

function withNumbers(n: Namer): string[] {
  const series = n.random.pick([
    "2 3 4 5 6",
    "II III IV V VI",
    "A B C D E",
    "2019 2020 2021 2022 2023",
    "One Two Three Four Five",
  ]);
  const marks = series.split(" ").slice(n.random.between(0, 2));
  return [...(n.random.chance(0.4) ? [""] : []), ...marks].slice(0, n.random.between(2, 3));
}

function plainName(n: Namer): string {
  const { random } = n;
  return n.choose(
    [
      3,
      () =>
        `${n.maybe(0.6, random.pick([n.surname(), n.word(), n.town(), "First"]))} ${n.maybe(0.5, random.pick(INSTITUTIONS))} ${random.pick(INSTITUTIONS)}`,
    ],
    [1, () => `${random.pick(GOVERNMENTS)} ${random.pick(INSTITUTIONS)}`],
    [2, () => `${n.maybe(0.3, "The")} ${random.pick(random.pick(TRADES))} ${n.maybe(0.7, random.pick(GENERIC))}`],
  );
}

function brandWithTrades(n: Namer, brand: string, least: number, most: number): string[] {
  return n.distinct(least, most, () => n.trade()).map((trade) => `${brand} ${trade}`);
}

export const STORIES: readonly Story[] = [
  // One name, written two ways.
  same(10, (n) => {
    const name = n.firm();
    return n.several(2, 3, () => `${name} ${n.maybe(0.6, n.form())}`);
  }),
  same(
    4,
    rewritten((words, n) => {
      const at = n.random.between(0, words.length - 1);
      return words.with(at, words[at].length > 5 ? misspell(n.random, words[at]) : words[at]).join(" ");
    }, 0.8),
  ),
  same(
    3,
    rewritten(
      (words, n) =>
        words.join(" ").slice(0, Math.max(words[0].length + 4, words.join(" ").length - n.random.between(1, 7))),
      0,
    ),
  ),
  same(
    3,
    rewritten(
      (words, n) => words.map((word, at) => (at && n.random.chance(0.7) ? abbreviate(n.random, word) : word)).join(" "),
      0.7,
    ),
  ),
  same(
    1.5,
    rewritten((words) => `${words[0]} ${words.length > 2 ? initialsOf(words.slice(1)) : words[1]}`),
  ),
  same(1.5, rewritten(initialsOf), { where: [1], needs: ["address", ...CONTACTS] }),
  same(
    1,
    rewritten((words) => [...words.slice(1), words[0]].join(" ")),
  ),
  same(
    3,
    rewritten((words) => words.slice(0, -1).join(" "), 0),
    { where: [8, 1, 0.5], needs: ["address", ...CONTACTS] },
  ),
  same(1, (n) => {
    const name = n.firm();
    return [`${name} ${n.form()}`, `${name} ${n.form()} ${n.several(1, 3, () => n.word()).join(" ")}`];
  }),
  same(1, (n) => {
    const [tier, town] = [n.random.pick(GOVERNMENTS), `${n.town()} ${n.maybe(0.3, n.word())}`];
    return [`${tier} of ${town}`, `${town}${n.random.pick([", ", " "])}${tier} ${n.maybe(0.5, "of")}`];
  }),
  same(
    1,
    (n) => {
      const name = n.firm();
      return [`${name} ${n.form()}`, `${name} ${n.random.pick(HOLDINGS)}`];
    },
    { needs: ["website", "registration_number"] },
  ),
  // A body and its branches and departments.
  same(
    3,
    (n) => {
      const name = n.firm();
      const branch = (): string =>
        n.random.pick([
          TOWN,
          `- ${TOWN}`,
          `(${TOWN})`,
          `#${n.random.between(10, 900)}`,
          `${TOWN} ${n.random.pick(UNITS)}`,
        ]);
      return n.several(2, 3, (at) => `${name} ${at || n.random.chance(0.5) ? branch() : ""}`);
    },
    { where: [0, 1, 3], needs: ["city"], share: { ...OWN, phone: 0.2, email: 0.2, social: 0.4 } },
  ),
  same(2, (n) => {
    const name = n.random.pick([
      `${n.firm()} ${n.maybe(0.5, n.form())}`,
      `${n.coined()} ${n.random.pick(INSTITUTIONS)}`,
    ]);
    const [unit, trade] = [n.random.pick(UNITS), n.trade()];
    return [
      name,
      n.random.pick([`${name} - ${trade} ${unit}`, `${name}, ${unit} of ${trade}`, `${name} ${n.town()} ${unit}`]),
    ];
  }),
  same(
    0.6,
    (n) => {
      const name = `${n.brand()} ${n.trade()}`;
      return n.several(2, 2, () => `${name} - Dr. ${n.surname()}`);
    },
    { where: [1], needs: ["address"], areTenants: true },
  ),
  // A chain, of any size.
  same(
    1.2,
    (n) => {
      const name = `${n.choose([4, () => n.coined()], [1, () => `${n.coined()} ${n.word()}`])} ${n.maybe(0.4, n.trade())} ${n.maybe(0.15, n.form())}`;
      return n.several(2, n.random.pick([4, 12, 45]), () => name);
    },
    { where: [0, 1, 4], share: { ...OWN, phone: 0.1, email: 0.1, social: 0.4 } },
  ),
  same(1.5, (n) => Array(n.random.between(2, n.random.pick([4, 12, 45, 45]))).fill(n.random.pick(CHAINS)), {
    country: "US",
    where: [0, 2, 3],
    share: { ...OWN, phone: 0.1, email: 0.1, social: 0.4 },
  }),
  same(0.4, (n) => Array(n.random.between(3, 45)).fill(`${n.firm()} ${n.maybe(0.5, n.form())}`), {
    where: [1],
    share: { ...OWN, phone: 0.1, email: 0.1 },
  }),
  // A sign and its owner, or a name and the one that it had before.
  ...(["registration_number", "registration_number", "bank_account", "social", "website"] as const).map((contact) =>
    same(1.2, (n) => [n.firm(), `${n.firm()} ${n.maybe(0.7, n.form())}`], {
      needs: [contact],
      share: { ...OWN, [contact]: 1 },
    }),
  ),
  same(1.5, (n) => [n.firm(), `${n.firm()} ${n.form()}`], { needs: ["website"], where: [4, 4, 1] }),
  same(1, (n) => [`${n.firm()} ${n.form()}`, `${n.firm()} ${n.form()}`], {
    needs: ["registration_number"],
    hasVat: false,
  }),
  same(0.6, (n) => brandWithTrades(n, n.brand(), 2, 2).map((name) => `${name} ${n.maybe(0.6, n.form())}`), {
    needs: ["registration_number"],
    hasVat: false,
  }),
  same(2.5, (n) => {
    const [owner, sign] = [`${n.firm()} ${n.form()}`, `${n.firm()} ${n.maybe(0.3, n.form())}`];
    return [`${owner} t/a ${sign}`, n.random.pick([owner, sign, sign])];
  }),
  same(2.5, (n) => brandWithTrades(n, n.brand(), 2, 2), { needs: ["website"], share: { ...OWN, website: 1 } }),
  same(2, (n) => [n.firm(), n.firm()], { needs: ["website"], share: { ...OWN, phone: 0.4, website: 1 } }),
  same(
    1,
    rewritten((words, n) => `${initialsOf(words)} ${n.trade()}`, 0),
    { needs: ["website"], share: { ...OWN, website: 1 } },
  ),
  // A record that is known by a contact alone.
  same(2, (n) => [n.firm(), ""], { needs: ["website", "email", "social", "registration_number", "phone"] }),

  // Sisters.
  related(
    7,
    (n) => {
      const brand = n.random.chance(0.4) ? `${n.brand()} ${n.trade()}` : n.brand();
      return [...(n.random.chance(0.6) ? [brand] : []), ...brandWithTrades(n, brand, 2, n.random.pick([2, 2, 4]))]
        .slice(0, n.random.pick([2, 2, 5]))
        .map((name) => `${name} ${n.form()}`);
    },
    { needs: ["address", "city", "phone"] },
  ),
  related(4, (n) => {
    const name = n.firm();
    const marks = n.distinct(2, 3, () => n.random.pick(n.random.pick([ROLES, ROLES, HOLDINGS, REGIONS])));
    return (n.random.chance(0.6) ? marks.with(0, "") : marks).map((mark) => `${name} ${mark} ${n.form()}`);
  }),
  related(
    3.5,
    (n) => {
      const [name, form] = [`${n.firm()} ${n.maybe(0.4, n.trade())}`, n.maybe(0.5, n.form())];
      return n.distinct(2, 2, () => n.town()).map((town) => `${name} (${town}) ${form}`);
    },
    { where: [1], needs: ["address"] },
  ),
  related(4, (n) => {
    const [name, hasForm] = [`${n.firm()} ${n.maybe(0.4, "Fund")}`, n.random.chance(0.8)];
    return withNumbers(n).map((number) => `${name} ${number} ${hasForm ? n.form() : ""}`);
  }),
  strangers(
    1,
    (n) => {
      const [name, first] = [
        `${n.town()} ${n.maybe(0.5, n.land.street)} ${n.form()}`,
        n.random.between(1, 10 ** n.random.between(1, 7)),
      ];
      return [first, first + n.random.between(1, 30)].map((number) => `${number} ${name}`);
    },
    { where: [5, 2, 1], isOneFamily: undefined },
  ),
  related(
    7,
    (n) => {
      const trade = n.random.chance(0.3) ? n.random.pick(INSTITUTIONS) : n.trade();
      const [name, form, isFirst] = [n.brand(), n.maybe(0.5, n.form()), n.random.chance(0.4)];
      return n
        .distinct(2, 2, () => n.maybe(0.75, n.random.pick(CONTRASTS)))
        .map((word) => `${isFirst ? `${word} ${name} ${trade}` : `${name} ${trade} ${word}`} ${form}`);
    },
    { isOneFamily: undefined },
  ),
  related(1.5, (n) => n.several(2, 2, () => `${n.firm()} ${n.form()}`), {
    needs: ["registration_number"],
    hasVat: true,
    share: { registration_number: 1 },
    isOneFamily: undefined,
    where: [1, 1, 2],
  }),
  related(3, (n) => Array(2).fill(`${n.coined()} ${n.maybe(0.5, n.trade())} ${n.form()}`), {
    where: [0, 0, 0, 1],
    share: { website: 0.5 },
    needs: ["city", "registration_number"],
  }),
  related(
    1.5,
    (n) => {
      const brand = `${n.coined()} ${n.maybe(0.3, n.trade())}`;
      const mark = (): string =>
        `${n.maybe(0.5, n.trade())} ${n.random.pick(n.random.pick([REGIONS, ROLES, GENERIC]))}`;
      return n.distinct(4, n.random.pick([6, 20]), mark).map((own) => `${brand} ${own} ${n.form()}`);
    },
    { where: [1, 1, 3, 1] },
  ),
  related(
    1.5,
    (n) => {
      const name = n.firm();
      const land = (): string => (n.random.chance(0.15) ? n.town() : n.random.pick(REGIONS));
      return n.distinct(2, n.random.pick([3, 8, 20]), land).map((own) => `${name} ${own} ${n.maybe(0.7, n.form())}`);
    },
    { where: [0, 0, 0, 1], needs: ["city"] },
  ),
  related(1.5, (n) => {
    const brand = n.coined();
    return [`${n.trade()} ${brand} ${n.form()}`, `${brand} ${n.trade()} ${n.form()}`];
  }),
  related(
    1.5,
    (n) => [
      `${n.coined()} ${n.maybe(0.5, n.random.pick(HOLDINGS))} ${n.form()}`,
      ...n.several(1, 4, () => `${n.firm()} ${n.form()}`),
    ],
    { needs: ["website"], share: { ...GROUP, website: 1 } },
  ),
  related(1, (n) => Array(2).fill(`${n.firm()} ${n.form()}`), {
    where: [0, 0, 0, 1],
    share: {},
    needs: ["registration_number"],
    hasVat: true,
  }),
  // A body and its offshoots.
  related(
    7,
    (n) => {
      const name = n.choose(
        [2, () => `${n.brand()} ${n.maybe(0.5, n.trade())} ${n.random.pick(INSTITUTIONS)}`],
        [1, () => `${n.brand()} ${n.trade()}`],
        [0.5, () => `${n.random.pick(GOVERNMENTS)} of ${n.town()}`],
      );
      const offshoot = `${n.maybe(0.2, n.trade())} ${n.random.pick(OFFSHOOTS)} ${n.maybe(0.25, n.trade())}`;
      return [name, n.random.chance(0.4) ? `${offshoot} of ${name}` : `${name} ${offshoot}`];
    },
    { isOneFamily: undefined },
  ),
  related(
    5.5,
    (n) => {
      const [first, second] = [n.firm(), n.random.chance(0.5) ? n.brand() : n.firm()];
      return [
        `${n.random.pick([first, second])} ${n.maybe(0.5, n.form())}`,
        `${first}${n.random.pick([" / ", " - ", "-", " "])}${second} ${n.random.pick(["JV", "Joint Venture", "Consortium"])}`,
      ];
    },
    { isOneFamily: undefined },
  ),
  strangers(3, (n) => {
    const [town, body] = [
      `${n.town()} ${n.maybe(0.3, n.word())}`,
      n.maybe(0.5, `${n.random.pick(INSTITUTIONS)} ${n.maybe(0.3, n.random.pick(GENERIC))}`),
    ];
    return n
      .distinct(2, 3, () => n.random.pick(GOVERNMENTS))
      .map((tier) => (!body && n.random.chance(0.4) ? `${tier} of ${town}` : `${town} ${tier} ${body}`));
  }),

  // Strangers with something in common.
  strangers(
    2.5,
    (n) => {
      // The words for a kind of body, in a language of which no list knows a word.
      const kind = n.several(1, 4, () =>
        n.random.pick([coin(n.random, 3), coin(n.random, 4), n.trade(), n.random.pick(INSTITUTIONS)]),
      );
      const [isFirst, hasForm] = [n.random.chance(0.7), n.random.chance(0.3)];
      return n.several(4, n.random.pick([8, 20, 80]), () => {
        const words = kind.filter((_, at) => !at || n.random.chance(0.8)).join(" ");
        const own = `${n.random.pick([n.brand(), n.town(), n.town(), n.person()])} ${n.maybe(0.3, n.trade())}`;
        return `${isFirst ? `${words} ${own}` : `${own} ${words}`} ${hasForm ? n.form() : ""}`;
      });
    },
    { where: [0, 1, 6] },
  ),
  strangers(7, (n) => {
    const trade = n.choose(
      [3, () => n.trade()],
      [2, () => n.several(2, 3, () => n.random.pick([n.word(), n.trade(), coin(n.random, 4)])).join(" ")],
    );
    const [isFirst, hasForm] = [n.random.chance(0.5), n.random.chance(0.6)];
    return n
      .distinct(2, 3, () => n.brand())
      .map((brand) => `${isFirst ? `${trade} ${brand}` : `${brand} ${trade}`} ${hasForm ? n.form() : ""}`);
  }),
  strangers(
    3,
    (n) =>
      brandWithTrades(n, n.random.pick([n.surname(), n.surname(), n.word(), n.random.pick(GENERIC), TOWN]), 2, 4).map(
        (name) => `${name} ${n.maybe(0.6, n.form())}`,
      ),
    { where: [0.2, 5, 5] },
  ),
  strangers(
    1.5,
    (n) => {
      const brand = n.brand();
      return n.distinct(2, 2, () => n.random.pick(TRADES)[0]).map((trade) => `${brand} ${trade}`);
    },
    { isOneFamily: undefined, where: [4, 4, 1] },
  ),
  strangers(
    1,
    (n) => {
      const name = `${n.brand()} ${n.trade()}`;
      return n.distinct(2, 2, () => `${n.word()} ${n.trade()}`).map((rest) => `${name} ${rest} ${n.form()}`);
    },
    { isOneFamily: undefined },
  ),
  strangers(
    2,
    (n) => {
      const [brand, trade] = [n.random.pick([n.surname(), coin(n.random, 2).slice(0, 6)]), n.trade()];
      const other = n.random.chance(0.4) ? n.random.pick([..."BDKMPRS"]) + brand.slice(1) : misspell(n.random, brand);
      return other === brand ? [] : [`${brand} ${trade}`, `${other} ${trade}`];
    },
    { where: [0, 5, 3], needs: ["address", "phone"] },
  ),
  strangers(
    1.5,
    (n) => {
      // One slip is a typing error, and two in one short word are another word.
      const [brand, trade] = [coin(n.random, 4).slice(0, 8), n.trade()];
      const at = n.random.between(1, brand.length - 3);
      const other = `${brand.slice(0, at)}${n.random.pick([..."hjvwxz"])}${brand[at + 1]}${n.random.pick([..."bfgkpq"])}${brand.slice(at + 3)}`;
      return [`${brand} ${trade}`, `${other} ${trade}`];
    },
    { where: [0, 5, 3] },
  ),
  strangers(
    1.5,
    (n) => {
      const name = `${n.firm()} ${n.form()}`;
      return [name, `${n.word()} ${n.maybe(0.3, n.word())} ${name}`];
    },
    { where: [0.5, 5, 3], isOneFamily: undefined },
  ),
  strangers(
    3,
    (n) => {
      const name = n.random.pick([n.surname(), n.surname(), n.word()]);
      const rest = (): string => n.random.pick([n.trade(), n.trade(), n.trade(), n.random.pick(HOLDINGS), ""]);
      return n.distinct(2, 6, rest).map((words) => `${name} ${words} ${n.form()}`);
    },
    { where: [0, 3, 5] },
  ),
  strangers(
    1,
    (n) => Array(2).fill(`${n.random.pick([n.surname(), n.word()])} ${n.maybe(0.5, n.trade())} ${n.form()}`),
    { needs: ["registration_number"], hasVat: false, where: [0, 3, 5] },
  ),
  // Those with one agent, provider or portal.
  ...(["phone", "phone", "email", "email", "website"] as const).map((contact) =>
    strangers(
      1.4,
      (n) => {
        const hasForm = n.random.chance(0.6);
        return n.several(2, n.random.pick([2, 2, 3, 6, 20]), () => `${n.firm()} ${hasForm ? n.form() : ""}`);
      },
      { where: [5, 3, 3], needs: [contact], share: { phone: 0.7, email: 0.7, [contact]: 1 }, domain: "nobody's" },
    ),
  ),
  ...(["bank_account", "social", "registration_number"] as const).map((contact) =>
    strangers(0.3, (n) => n.several(contact === "registration_number" ? 10 : 4, 24, () => n.firm()), {
      needs: [contact],
      share: { [contact]: 1 },
    }),
  ),
  strangers(
    1,
    (n) => {
      const sign = n.firm();
      return n.several(2, 2, () => `${n.firm()} ${n.form()} dba ${sign}`);
    },
    { where: [0, 1, 4], share: { website: 0.8 }, domain: "nobody's", isOneFamily: undefined },
  ),
  // Those in one building.
  strangers(3, (n) => n.several(2, 3, () => `${n.firm()} ${n.maybe(0.4, n.form())}`), {
    where: [1],
    needs: ["address"],
  }),
  strangers(
    6,
    (n) => {
      const place = n.brand();
      const venue = `${place} ${n.maybe(0.3, n.random.pick(VENUES))} ${n.random.pick(VENUES)}`;
      return [
        venue,
        n.random.pick([
          `${place} ${n.trade()}`,
          `${n.firm()} ${place}`,
          `${n.firm()} at ${venue}`,
          `${n.firm()} ${venue}`,
          `${place} ${n.random.pick(FACILITIES)}`,
        ]),
      ];
    },
    {
      where: [1],
      needs: ["address", "latitude"],
      categories: (n) => (n.random.chance(0.5) ? [n.random.pick(VENUES), n.trade()] : []),
      isOneFamily: undefined,
    },
  ),
  strangers(
    3.5,
    (n) => {
      const style = n.random.between(0, 4);
      return n.several(
        2,
        2,
        () =>
          [
            `Dr. ${n.surname()}`,
            `${n.person()}, MD`,
            `${n.surname()} ${n.random.pick(TITLES)}`,
            `${n.person()[0]}. ${n.surname()}, ${n.random.pick(TITLES)}`,
            `${n.surname()} ${n.trade()}`,
          ][style],
      );
    },
    { where: [1], needs: ["address"], share: { phone: 0.8, website: 0.9 }, domain: "nobody's", isOneFamily: undefined },
  ),
  strangers(
    1,
    (n) => {
      const name = `${n.brand()} ${n.random.pick(n.random.pick([VENUES, INSTITUTIONS, GENERIC]))}`;
      return [name, `${name} ${n.maybe(0.3, n.random.pick(WAYPOINTS))}`];
    },
    {
      where: [1],
      needs: ["latitude"],
      categories: (n) => [n.trade(), n.random.pick(WAYPOINTS)],
      isOneFamily: undefined,
    },
  ),
  // Those that each town has one of.
  strangers(5, (n) => Array(n.random.between(2, n.random.pick([2, 4, 16, 45]))).fill(plainName(n)), {
    where: [0, 0, 1],
    needs: ["city"],
  }),
];
