import { describe, expect, it } from "vitest";
import { valuesOf } from "../src/model/fields.ts";
import { parseName } from "../src/normalize/name.ts";
import { normalizeRecord } from "../src/normalize/record.ts";
import { detectMapping } from "../src/read/mapping.ts";

function normalize(row) {
  const [columns, cells] = [Object.keys(row), Object.values(row)];
  const layout = { columns, mapping: detectMapping(columns, [cells]), constants: {} };
  const { fields, profile } = normalizeRecord(cells, layout, []);
  return { values: valuesOf(fields), profile };
}

describe("placeholders", () => {
  it.each(["", " ", "N/A", "n/a", "null", "NULL", "None", "-", "???", "#NAME?", "#N/A", "4.42E+11", "4,42E+11", "NaN"])(
    "gives no value for '%s'",
    (text) => {
      const fields = [
        "name",
        "legal_name",
        "website",
        "phone",
        "email",
        "registration_number",
        "address",
        "city",
        "postcode",
        "country",
        "category",
      ];
      expect(normalize(Object.fromEntries(fields.map((field) => [field, text]))).values).toEqual({});
    },
  );

  it.each(["Home", "Mysite", "My Site", "Untitled"])("does not take '%s' for a name", (name) => {
    expect(normalize({ name }).values).toEqual({});
  });

  it("keeps NA as the code of Namibia", () => {
    expect(normalize({ country: "NA" }).values.country).toBe("NA");
  });
});

it.each([
  ["The Acme Corp.", "acme"],
  ["Acme Holdings Co., Ltd.", "acme holdings"],
  ["ACME S.A. de C.V.", "acme"],
  ["Acme Sp. z o.o.", "acme"],
  ["Acme S.p.A.", "acme"],
  ["Acme Day Spa", "acme day spa"],
  ["ООО Ромашка", "romashka"],
  ["A.B.C. & Sons", "abc sons"],
  ["AT&T", "att"],
  ["Müller & Söhne GmbH & Co. KG", "muller sohne"],
  ["Acme Intl Mgmt", "acme international management"],
  ["Acme Fund III", "acme fund 3"],
  ["Acme Store #012", "acme #12"],
  ["Acme.com, Inc.", "acme"],
  ["Company", "company"],
])("compares the name '%s' as '%s'", (text, words) => {
  expect(parseName(text).words.join(" ")).toBe(words);
});

it.each([
  ["(212) 555-0142", "US", "+12125550142"],
  ["12125550142", "", "+12125550142"],
  ["2125550142.0", "US", "+12125550142"],
  ["212.555.0142 ext. 33", "US", "+12125550142"],
  ["tel:+1-212-555-0142", "", "+12125550142"],
  ["1-800-FLOWERS", "US", "+18003569377"],
  ["0113 496 0123", "GB", "+441134960123"],
  ["113 496 0123", "GB", "+441134960123"],
  ["+44 (0)113 496 0123", "", "+441134960123"],
  ["0044 113 496 0123", "FR", "+441134960123"],
  ["441134960123", "US", "+441134960123"],
  ["61282269355", "Australia", "+61282269355"],
  ["030 901820", "DE", "+4930901820"],
  ["2125550142", "", "2125550142"],
  ["212-555-0142; 212-555-0143", "US", "+12125550142 | +12125550143"],
  ["212-555-0142 / 212-555-0143", "US", "+12125550142 | +12125550143"],
  ["['+12125550142', '+12125550143']", "", "+12125550142 | +12125550143"],
  ["0000000000", "US", undefined],
  ["+1 999 999 9999", "US", undefined],
  ["123-456-7890", "US", undefined],
  ["call us", "US", undefined],
])("reads the phone '%s' in '%s' as %s", (phone, country, expected) => {
  expect(normalize({ phone, country }).values.phone).toBe(expected);
});

it.each([
  ["HTTPS://WWW.Acme.co.uk/about?utm_source=x", { website: "acme.co.uk" }],
  ["shop.acme.com", { website: "acme.com" }],
  ["acme.com, acme.de", { website: "acme.com | acme.de" }],
  ["müller.de", { website: "xn--mller-kva.de" }],
  ["acme.business.site", { website: "acme.business.site" }],
  ["acme.github.io", { website: "acme.github.io" }],
  ["parks.nsw.gov.au", { website: "parks.nsw.gov.au" }],
  ["https://m.facebook.com/Acme/about", { social: "facebook.com/acme" }],
  ["fb.com/Acme-Ltd-123456789012", { social: "facebook.com/123456789012" }],
  ["https://x.com/@acme", { social: "twitter.com/acme" }],
  ["https://uk.linkedin.com/company/acme/", { social: "linkedin.com/company/acme" }],
  ["https://www.yelp.com/biz/acme-leeds", { social: "yelp.com/biz/acme-leeds" }],
  ["facebook.com", {}],
  ["facebook.com/sharer.php?u=x", {}],
  ["example.com", {}],
  ["us/nv/store-12", {}],
  ["javascript:alert(1)", {}],
])("reads the website '%s' as %j", (website, expected) => {
  expect(normalize({ website }).values).toEqual(expected);
});

it("reads a bare handle by its column's network", () => {
  expect(normalize({ instagram: "@Acme.Leeds" }).values.social).toBe("instagram.com/acme.leeds");
});

it("takes a domain from an email address, unless it is a mail provider's", () => {
  expect(normalize({ email: "Ann <Info@Acme.com>" }).values.email).toBe("info@acme.com");
  expect(normalize({ email: "info@acme.com" }).profile.sites.map(({ domain }) => domain)).toEqual(["acme.com"]);
  expect(normalize({ email: "acme@gmail.com" }).profile.sites).toEqual([]);
});

it.each([
  [{ country: "united states" }, "US"],
  [{ country: "U.S.A." }, "US"],
  [{ country: "England" }, "GB"],
  [{ country: "UK" }, "GB"],
  [{ country: "Deutschland" }, "DE"],
  [{ country: "DEU" }, "DE"],
  [{ state: "TX", zip: "78209" }, "US"],
  [{ postcode: "EH11 1AW" }, "GB"],
  [{ address: "1 Mill St, Leeds, United Kingdom" }, "GB"],
  [{ address: "1 Mill St, Atlanta, Georgia" }, undefined],
  [{ country: "Atlantis" }, undefined],
])("finds the country of %j", (row, country) => {
  expect(normalize(row).values.country).toBe(country);
});

it.each([
  ["12 Quay Street", ["12"], ["quay"], ""],
  ["Quay St., 12", ["12"], ["quay"], ""],
  ["Suite 4B, 12 N. Quay St", ["12"], ["quay"], "4b"],
  ["3/12 Quay St", ["12"], ["quay"], "3"],
  ["Hauptstraße 5a", ["5"], ["haupt"], ""],
  ["747 Ninth Ave.", ["747"], ["9"], ""],
  ["32-37 Mill Blvd", ["32", "37", "3237"], ["mill"], ""],
  ["5602 FM 1960 Rd W", ["5602"], ["fm", "1960"], ""],
  ["187 Clarendon Street Melbourne 3205", ["187"], ["clarendon"], ""],
])("takes the address '%s' apart", (address, numbers, street, unit) => {
  expect(normalize({ address }).profile.address).toMatchObject({ numbers, street, unit });
});

it("finds no street in an address that names only the town", () => {
  expect(
    normalize({
      address: ", Tarneit, Victoria, 3029, Australia",
      city: "Tarneit",
      region: "Victoria",
      postcode: "3029",
      country: "AU",
    }).profile.address,
  ).toBeNull();
});

it("puts an address together from its parts", () => {
  expect(normalize({ house_number: "12.0", street: "Quay St", suite: "4" }).values.address).toBe("12 Quay St, Unit 4");
});

it.each([
  ["6518", "US", "06518"],
  ["15212.0", "US", "15212"],
  ["352353188", "US", "35235-3188"],
  ["1067", "DE", "01067"],
  ["ls1 5ab", "GB", "LS1 5AB"],
  ["00000", "US", undefined],
])("reads the postcode %s in %s as %s", (postcode, country, expected) => {
  expect(normalize({ postcode, country }).values.postcode).toBe(expected);
});

it.each([
  [
    ["53,8", "-1,55"],
    ["53.8", "-1.55"],
  ],
  [
    ["0", "0"],
    [undefined, undefined],
  ],
  [
    ["153.8", "1"],
    [undefined, undefined],
  ],
])("reads the coordinates %j", ([latitude, longitude], expected) => {
  const { values } = normalize({ latitude, longitude });
  expect([values.latitude, values.longitude]).toEqual(expected);
});

it.each([
  ["Bars|Pubs; bars", "Bars | Pubs | bars"],
  ["Dining > Cafe, Coffee, and Tea House", "Dining | Cafe, Coffee, and Tea House"],
  ["fast_food, pizza", "fast food | pizza"],
])("splits the categories '%s'", (category, expected) => {
  expect(normalize({ category }).values.category).toBe(expected);
});

it.each([
  ["2024-03-27 07:47:51.324", "2024-03-27T07:47:51Z"],
  ["2024-03-27T09:00:00+02:00", "2024-03-27T07:00:00Z"],
  ["20240327", "2024-03-27T00:00:00Z"],
  ["27.03.2024", "2024-03-27T00:00:00Z"],
  ["3/27/2024 1:05 PM", "2024-03-27T13:05:00Z"],
  ["March 27th, 2024", "2024-03-27T00:00:00Z"],
  ["27-Mar-2024", "2024-03-27T00:00:00Z"],
  ["1711497600", "2024-03-27T00:00:00Z"],
  ["01/02/2024", undefined],
  ["2024-02-31", undefined],
])("reads the date '%s' as %s", (updated_at, expected) => {
  expect(normalize({ updated_at }).values.updated_at).toBe(expected);
});

it.each([
  ["PavÃ©  Boisbriand", "Pavé Boisbriand"],
  ["Joeâ€™s CafÃ©", "Joe’s Café"],
  ["CafÃƒÂ© Norvale", "Café Norvale"],
  ["Smith &amp; Sons", "Smith & Sons"],
  ["SÃO JOÃO", "SÃO JOÃO"],
])("repairs '%s'", (name, expected) => {
  expect(normalize({ name }).values.name).toBe(expected);
});

it.each([
  ["−33.86", "151.2"],
  ["(33.86)", "151.2"],
  ["33.86 S", "151.2 E"],
])("reads the southern latitude %s", (latitude, longitude) => {
  expect(normalize({ latitude, longitude }).values).toMatchObject({ latitude: "-33.86", longitude: "151.2" });
});

it("shows a thousand values of a field, and matches on eight", () => {
  const cells = Array.from({ length: 6 }, (_, column) =>
    Array.from({ length: 200 }, (_, at) => `shop${column}x${at}.com`).join("|"),
  );
  const layout = {
    columns: cells.map((_, at) => `site ${at}`),
    mapping: { website: [0, 1, 2, 3, 4, 5] },
    constants: {},
  };
  const { fields, profile } = normalizeRecord(cells, layout, []);
  expect([valuesOf(fields).website.split(" | ").length, profile.sites.length]).toEqual([1000, 8]);
});

describe("what people add to a cell", () => {
  const namesOf = (name) => normalize({ name }).profile.names.map(({ words }) => words.join(" "));

  it.each([
    ["zz Zalvex Ltd", ["zalvex"]],
    ["Zalvex Ltd - DO NOT USE", ["zalvex"]],
    ["Zalvex Ltd (duplicate)", ["zalvex"]],
    ["Zalvex Ltd (formerly Quorim Ltd)", ["zalvex", "quorim"]],
    ["10045321 - Zalvex Ltd", ["zalvex"]],
    ["<b>Zalvex</b> &amp; Quorim Ltd", ["zalvex quorim"]],
    ["Redacted", []],
    ["Various", []],
  ])("reads the name '%s' as %j", (name, names) => {
    expect(namesOf(name)).toEqual(names);
  });

  it("reads a post box however it is written", () => {
    const boxes = ["PO Box 12", "P.O. Box 12", "Post Office Box 12", "PO Box 21"];
    const [first, ...others] = boxes.map((address) =>
      JSON.stringify(normalize({ name: "Zalvex", address }).profile.address),
    );
    expect(others.map((box) => box === first)).toEqual([true, true, false]);
  });

  it("compares a bank account whatever its spacing, and does not show it", () => {
    const [spaced, plain] = ["GB82 WEST 1234 5698 7654 32", "gb82west12345698765432"].map((IBAN) =>
      normalize({ name: "Zalvex", IBAN }),
    );
    expect([spaced.profile.accounts.length, spaced.values]).toEqual([1, { name: "Zalvex" }]);
    expect(plain.profile.accounts).toEqual(spaced.profile.accounts);
  });
});
