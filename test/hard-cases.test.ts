import { describe, expect, it } from "vitest";
import { resolve } from "./support/database.ts";
import { firmName, phone, shop, TRADES, times, word } from "./support/invented.ts";

const TOWN = { city: "Leeds", country: "GB" };
const inTown = (...names) => names.map((name) => ({ name, ...TOWN }));
const largest = (groups) => Math.max(...groups.map((group) => group.length));

describe("values that say nothing", () => {
  it.each(["", "N/A", "null", "0000000000", "000-000-0000", "4.42E+11", "+1 202 555 0147", "(020) 7946 0018"])(
    "keeps 200 firms apart whose phone is '%s'",
    async (number) => {
      const { companies } = await resolve(times(200, (i) => ({ name: firmName(i), phone: number, ...TOWN })));
      expect(companies).toHaveLength(200);
    },
  );

  it("keeps firms apart that share a word, a town and an agency's phone", async () => {
    const rows = times(200, (i) => ({
      name: `${word(i % 25)} ${TRADES[Math.floor(i / 25)]}`,
      phone: "+12025550147",
      ...TOWN,
    }));
    expect((await resolve(rows)).companies).toHaveLength(200);
  });

  it("keeps numbered firms apart", async () => {
    const { companies } = await resolve(times(200, (i) => ({ name: `Firm ${i}`, phone: "+12025550147", ...TOWN })));
    expect(companies).toHaveLength(200);
  });

  it.each([
    ["a Facebook page", (i) => ({ website: `https://www.facebook.com/${word(i)}` })],
    ["a Facebook profile", (i) => ({ website: `m.facebook.com/profile.php?id=10000000${i}` })],
    ["the bare platform", () => ({ website: "facebook.com" })],
    ["business.site", (i) => ({ website: `https://${word(i)}.business.site/` })],
    ["wordpress.com", (i) => ({ website: `${word(i)}.wordpress.com` })],
    ["gmail", (i) => ({ email: `${word(i)}@gmail.com` })],
  ])("keeps firms on %s apart", async (_, contact) => {
    for (const count of [2, 60]) {
      const { companies } = await resolve(times(count, (i) => ({ name: firmName(i), ...contact(i), ...TOWN })));
      expect(companies).toHaveLength(count);
    }
  });

  it("keeps firms apart on a platform that it has never heard of", async () => {
    const { companies, summary } = await resolve(
      times(60, (i) => ({ name: firmName(i), website: `findashop.net/${i}`, ...TOWN })),
    );
    expect(companies).toHaveLength(60);
    expect(summary.ignored).toEqual([{ rule: "domain", value: "findashop.net", records: 60 }]);
  });

  it.each([
    ["https://www.facebook.com/toscahall/", "facebook.com/ToscaHall?ref=page"],
    ["https://facebook.com/pages/Tosca/123456789012", "https://m.facebook.com/123456789012"],
    ["tosca.business.site", "https://tosca.business.site/menu"],
  ])("makes one company of %s and %s", async (first, second) => {
    const rows = [
      { name: "Tosca Hall", website: first, ...TOWN },
      { name: "The Music Rooms", website: second, ...TOWN },
    ];
    expect((await resolve(rows)).companies).toEqual([[0, 1]]);
  });
});

describe("chains and look-alikes", () => {
  it("takes a town that is one letter off, at the same address, for a typo", async () => {
    const rows = ["Pittsburgh", "Pittsburgg"].map((city) => ({ ...shop(1), city }));
    expect((await resolve(rows)).locations).toEqual([[0, 1]]);
  });

  it.each([
    ["its own domain", (row) => row],
    ["a domain that does not spell it", (row) => ({ ...row, website: "https://nv-stores.com/shop" })],
    ["one call centre", (row) => ({ ...row, phone: "1-800-555-0199" })],
    // Long town names one letter apart pass for a typo, so these towns have short ones.
    [
      "one street name",
      (row, i) => {
        const city = `K${[1, 15, 225].map((place) => "bcdfghjklmnprst"[Math.floor(i / place) % 15]).join("i")}`;
        return { ...row, name: row.name.replace(row.city, city), city, address: "100 Main Street" };
      },
    ],
    ["no city column", ({ city, ...row }) => ({ ...row, address: `${row.address}, ${city}` })],
  ])("makes one company of 3,000 shops with %s", async (_, vary) => {
    const rows = times(3000, shop).map((row, i) => vary(i % 2 ? { ...row, name: `Norvale ${row.city}` } : row, i));
    const { companies, locations, table } = await resolve(rows);
    expect([companies.length, locations.length]).toEqual([1, 3000]);
    expect((await table("companies"))[0].name).toBe("Norvale");
  });

  it.each([2, 12, 33])("makes one company and as many locations of %i shops", async (count) => {
    const { companies, locations } = await resolve(times(count, shop));
    expect([companies.length, locations.length]).toEqual([1, count]);
  });

  it("does not fuse two chains that share a word and one building", async () => {
    const chain = (name, first) =>
      times(40, (i) => ({ ...shop(first + i), name, website: "", phone: phone(first + i) }));
    const [first, second] = [chain("Norvale Tree", 0), chain("Family Norvale", 100)];
    const { companies } = await resolve([...first, ...second, { ...first[0], name: "Family Norvale" }]);
    expect(companies.map((group) => group.length)).toEqual([40, 41]);
  });

  it("keeps two branches in one town apart", async () => {
    const { companies, locations } = await resolve([shop(1), { ...shop(2), city: shop(1).city }]);
    expect([companies, locations]).toEqual([[[0, 1]], [[0], [1]]]);
  });

  it.each([
    "City Hall",
    "CITY HALL",
    "Lincoln Elementary School",
    "Fairhaven Primary School",
    "First Baptist Church",
    "Rathaus",
    "The Hair Studio",
  ])("keeps '%s' apart in different towns", async (name) => {
    for (const [count, place] of [
      [15, (i) => ({ city: word(i), region: "Ohio", country: "US" })],
      [15, (i) => ({ city: word(i), address: `${i + 1} Main St` })],
      [15, (i) => ({ latitude: 40 + i / 5, longitude: -80 })],
      [90, (i) => ({ city: word(i), country: "US" })],
    ]) {
      expect((await resolve(times(count, (i) => ({ name, ...place(i) })))).companies).toHaveLength(count);
    }
  });

  it("makes one location of one complete row 500 times, and of a variant of it", async () => {
    const row = {
      name: "Harbor Dental",
      website: "harbordental.com",
      phone: "+12125550142",
      address: "12 Quay St",
      city: "Albany",
      country: "US",
    };
    const { companies, locations } = await resolve([
      ...times(500, () => row),
      { ...row, name: "Harbor Dental LLC", address: "12 Quay Street", phone: "" },
    ]);
    expect([companies.length, locations.length]).toEqual([1, 1]);
  });

  it("makes one location of 100 rows that differ only in their phone", async () => {
    const { locations } = await resolve(times(100, (i) => ({ ...shop(1), phone: phone(i) })));
    expect(locations).toHaveLength(1);
  });
});

describe("names", () => {
  it.each([
    [["A-B-C Company", "ABC Company", "X-Y-Z Company", "Company"]],
    [["A.B.C. Co.", "abc company", "X Y Z Co", "The Company"]],
    [["A B C COMPANY INC", "ABC Co", "XYZ Company", "COMPANY"]],
  ])("joins only the first two of %j", async (names) => {
    expect((await resolve(inTown(...names))).companies).toEqual([[0, 1], [2], [3]]);
  });

  it.each([
    ["Norvale Comm Grp", "Norvale Communication Group Co., Ltd."],
    ["NORVALE COMM. GRP.", "Norvale Communications Group"],
    ["Norvale Intl Mfg", "Norvale International Manufacturing Inc"],
    ["Müller & Söhne GmbH", "MUELLER UND SOEHNE"],
    ["Muller + Sohne", "Müller und Söhne GmbH & Co. KG"],
    ["MÃ¼ller & SÃ¶hne", "Mueller & Soehne"],
    ["AmeriMark Direct", "Ameri Mark Direct, Inc."],
    ["Газстрой Урал", "Gazstroy Ural"],
    ["Technoedif Engineering", "Technoedf Engineering Ltd"],
  ])("joins '%s' and '%s' in one town", async (first, second) => {
    expect((await resolve(inTown(first, second))).companies).toEqual([[0, 1]]);
  });

  it("joins a name to the domain that spells it", async () => {
    const { companies } = await resolve([
      { name: "Tosca Hall", country: "US" },
      { website: "toscahall.com", country: "US" },
    ]);
    expect(companies).toEqual([[0, 1]]);
  });

  it.each([
    ["Alder Fund II", "Alder Fund III"],
    ["Alder Fund 2, L.P.", "ALDER FUND 3 LP"],
    ["Alder Growth Partners IV", "Alder Growth Partners V"],
    ["Alder Fund I", "Alder Fund II"],
    ["Bank of the North", "Bank of the South"],
    ["Northern Alder Bank Ltd", "Southern Alder Bank Ltd"],
    ["Alder Dental", "Alder Bakery"],
  ])("keeps '%s' and '%s' apart", async (first, second) => {
    expect((await resolve(inTown(first, second))).companies).toEqual([[0], [1]]);
    const atOneAddress = inTown(first, second).map((row) => ({ ...row, address: "1 Park Row", postcode: "LS1 5AB" }));
    expect((await resolve(atOneAddress)).companies).toEqual([[0], [1]]);
  });
});

describe("places", () => {
  const clinic = {
    address: "400 Elm Avenue",
    phone: "(212) 555-0142",
    city: "Albany",
    region: "NY",
    postcode: "12207",
  };

  it.each([
    ["Dr. Okafor", "Dr. Lindqvist"],
    ["A. Okafor, MD", "B. Lindqvist, MD"],
    ["Elm Clinic - Dr. Okafor", "Elm Clinic - Dr. Lindqvist"],
    ["Okafor Cardiology", "Lindqvist Dermatology"],
  ])("gives '%s' and '%s' a location each in one clinic", async (first, second) => {
    for (const extra of [{}, { website: "elmclinic.org", category: "Doctor", latitude: 42.65, longitude: -73.75 }]) {
      const { locations } = await resolve([first, second].map((name) => ({ name, ...clinic, ...extra })));
      expect(locations).toEqual([[0], [1]]);
    }
  });

  it.each([
    ["Quay Bakery", "Riverside Mall"],
    ["Norvale Shoes Westgate", "Westgate Shopping Centre"],
    ["Westgate Pharmacy", "Westgate Mall"],
    ["Tosca Shoes at Westgate Mall", "Westgate Mall"],
    ["Harbor Dental", "Quay Bakery"],
  ])("keeps '%s' apart from '%s' at one address", async (first, second) => {
    const place = { address: "175 Maroon Highway", postcode: "3134", city: "Ringwood", country: "AU" };
    for (const extra of [{}, { latitude: -37.813, longitude: 145.229 }]) {
      const { companies } = await resolve([first, second].map((name) => ({ name, ...place, ...extra })));
      expect(companies).toEqual([[0], [1]]);
    }
  });

  it.each([
    ["Museum of Moving Glass", "32-37 Mill Blvd", "Moving Glass Museum", "3237 Mill Boulevard"],
    ["The Norvale Museum", "32-37 MILL BLVD.", "Museum Norvale", "3237 Mill Blvd, Queens, NY"],
    ["Norvale Art Museum", "Mill Boulevard, 32-37", "Museum of Art, Norvale", "3237 Mill Boulevard Suite 1"],
  ])("makes one location of '%s' at %s", async (first, firstAddress, second, secondAddress) => {
    const rows = [
      { name: first, address: firstAddress, city: "Queens" },
      { name: second, address: secondAddress, city: "Queens" },
    ];
    expect((await resolve(rows)).locations).toEqual([[0, 1]]);
  });
});

describe("chains of edges", () => {
  it.each([
    ["01234987", "07654123", {}],
    ["HRB 12345", "HRB 98761", { phone: "+44 113 496 0123" }],
    ["SC123987", "SC765123", { website: "alder.co.uk", address: "1 Park Row" }],
  ])("keeps %s and %s apart, and a thin record that fits both", async (first, second, shared) => {
    const firm = { name: "Alder Trading Ltd", ...TOWN, ...shared };
    const { companies } = await resolve([
      { ...firm, registration_number: first },
      { ...firm, registration_number: second },
      { ...firm, name: "Alder Trading" },
    ]);
    expect(companies).toEqual([[0], [1], [2]]);
  });

  it.each([
    ["phone", (i) => ({ phone: `${phone(i)} | ${phone(i + 1)}` })],
    ["word", (i) => ({ name: `${word(i)} ${word(i + 1)}` })],
    ["address or phone", (i) => ({ address: `${1 + (i >> 1)} ${word(i >> 1)} Road`, phone: phone((i + 1) >> 1) })],
    ["email", (i) => ({ email: `${word(i)}@gmail.com; ${word(i + 1)}@gmail.com` })],
  ])("makes no giant of 5,000 firms that each share a %s with the next", async (_, link) => {
    const { companies } = await resolve(times(5000, (i) => ({ name: firmName(i), ...TOWN, ...link(i) })));
    expect(largest(companies)).toBeLessThanOrEqual(10);
  });
});
