// The exports of accounting systems and registers, with their own headers and invented rows.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils } from "@e965/xlsx";
import { expect, it } from "vitest";
import { dedupe } from "../../src/index.ts";
import { withZip } from "../../src/read/zip.ts";
import { openDatabase, resolve, scratch, writeFile } from "../support/database.ts";
import { workbookOf, zipOf } from "../support/files.ts";
import { times } from "../support/invented.ts";

const FIRMS = [
  ["Orlin Valves Inc", "8 Mill St", "Dayton", "45402", "937", "555-0121"],
  ["Pellam Roofing LLC", "21 Lock Ave", "Akron", "44308", "330", "555-0122"],
  ["Veska & Dorn Corp", "3 Pier Rd", "Toledo", "43604", "419", "555-0123"],
];
const rowsOf = (write) => FIRMS.map((firm, at) => write(...firm, at + 701)).join("\n");
const padded = (...cells) => cells.map((cell) => cell.padEnd(20)).join(" ");
const REPORT = rowsOf((name, street, city, _, area, phone) => padded(name, street, city, `+1 ${area} ${phone}`));
const HEADER = padded("VENDOR_NAME", "ADDRESS", "CITY", "PHONE");

async function loaded(name, content, options = {}) {
  const database = openDatabase();
  const summary = await database.firmgraph.ingest([writeFile(database.folder, name, content)], options);
  const keys = (await database.table("membership")).map((row) => row.record_key);
  const fields = keys.map((key) => database.firmgraph.record(`${summary.sources[0].source}:${key}`).fields);
  return { ...database, summary, keys, fields, warnings: summary.warnings.join("\n") };
}

it.each(
  Object.entries({
    "xero.csv": `*ContactName,FirstName,POAddressLine1,POCity,SAAddressLine1,SACity,SACountry,PhoneNumber,BankAccountName,LegalName\n${rowsOf((name, street, city, _, area, phone) => `${name},Kim,,,${street},${city},US,${area} ${phone},Payables,`)}`,
    "odoo.csv": `Display Name,Phone,Street,City,Country,Company\n${rowsOf((name, street, city, _, area, phone) => `${name},${area} ${phone},${street},${city},US,Home Office Ltd`)}`,
    "oracle.csv": `VENDOR_ID,VENDOR_NAME,ADDRESS_LINE1,CITY,COUNTRY,AREA_CODE,PHONE\n${rowsOf((name, street, city, _, area, phone, id) => `${id},${name},${street},${city},US,${area},${phone}`)}`,
    "jde.csv": `ABAN8,ABALPH,ALADD1,ALCTY1,ALADDZ,ALCTR,WPAR1,WPPH1\n${rowsOf((name, street, city, zip, area, phone, id) => `${id},${name},${street},${city},${zip},US,${area},${phone}`)}`,
    "jde-labels.csv": `Address Number,Alpha Name,Address Line 1,City,Country,Prefix,Phone Number\n${rowsOf((name, street, city, _, area, phone, id) => `${id},${name},${street},${city},US,${area},${phone}`)}`,
    "footer.csv": `Vendor,Address,City,Phone\n${rowsOf((name, street, city, _, area, phone) => `${name},${street},${city},+1 ${area} ${phone}`)}\n,,,\nOpen suppliers,,,\n"Friday, 2 May 2025 08:15",,,\nPage 1 of 1,,,\n`,
    "page.xls": `<meta charset="utf-8"><table><tr><th>Vendor</th><th>Street</th><th>City</th><th>Phone</th></tr>${rowsOf((name, street, city, _, area, phone) => `<tr><td><b>${name.replace("&", "&amp;")}</b></td><td>${street}<td>${city}<td>+1 ${area} ${phone}</td></tr>`)}</table>`,
    "lists.iif": `!HDR\tPROD\nHDR\tBooks\n!VEND\tNAME\tADDR1\tADDR2\tPHONE1\n${rowsOf((name, street, city, _, area, phone) => `VEND\t${name}\t${name}\t"${street}, ${city}"\t+1 ${area} ${phone}`)}\n`,
    "ruled.txt": `\n${HEADER}\n${times(4, () => "-".repeat(20)).join(" ")}\n${REPORT}\n\n${HEADER}\n\n3 rows selected.\n`,
    "unruled.txt": `Suppliers\n\n${HEADER}\n${REPORT}\n`,
  }),
)("reads %s with no set-up", async (file, content) => {
  const { fields } = await loaded(file, content);
  expect(fields.map(({ name, address, phone }) => [name, address.split(",")[0], phone]).sort()).toEqual(
    FIRMS.map(([name, street, , , area, phone]) => [name, street, `+1${area}${phone.replace("-", "")}`]),
  );
});

it.each([
  "name,city\nOrlin Valves,Dayton\n\nCreated By Veska,\n3 Records Ltd,\n",
  "name\nOrlin Valves\nPage 3\nVeska\n",
  "Company  Name\nOrlin Valves\nDorn\nVeska\n",
  'name,note\nOrlin,"a\n--- ---\nb"\nDorn,\nVeska,\n',
])("takes no business for a footer, and no list for a report: %j", async (content) => {
  expect((await loaded("list.csv", content, { map: { name: content.split(/[,\n]/)[0] } })).keys).toHaveLength(3);
});

it("goes by a column's values where its header says otherwise, and says so", async () => {
  const content = `Vendor,Text_A,Phone\n${rowsOf((name, _, city, zip) => `V${zip},${name},sales@${city}.example.org`)}`;
  const { fields, warnings } = await loaded("list.csv", content);
  expect(fields.find(({ name }) => name === FIRMS[0][0])).toMatchObject({ email: "sales@dayton.example.org" });
  expect(warnings).toMatch(
    /"Vendor" says name, but its values look like codes. It is left out.*"Phone" says phone, .* read as email/s,
  );
});

it("takes Visma's and DATEV's numbers, keys and sole traders", async () => {
  const visma = await loaded(
    "v.csv",
    "SupplierNumber;Name;CorporateIdentityNumber;CountryCode\n1;Orlin AB;559999-0032;SE\n",
  );
  expect(visma.fields[0].registration_number).toBe("5599990032");
  const header =
    "Konto;Name (Adressattyp Unternehmen);Name (Adressattyp natürl. Person);Vorname (Adressattyp natürl. Person);Name (Adressattyp keine Angabe);Ort";
  const datev = await loaded(
    "d.csv",
    `${header}\n70001;Orlin GmbH;;;;Kassel\n70007;;Veska;Ida;;Köln\n70008;Dorn AG;;;;\n70011;;;;Pellam KG;\n`,
  );
  expect([datev.keys, datev.fields.map(({ name }) => name)]).toEqual([
    ["70001", "70007", "70008", "70011"],
    ["Orlin GmbH", "Ida Veska", "Dorn AG", "Pellam KG"],
  ]);
});

it("names a chain alike whether its column is a name or a legal name", async () => {
  const names = (column) =>
    resolve(
      ["Lyon", "Nantes", "Lille"].map((city) => ({ [column]: `Zalvex ${city}`, city, website: "zalvex.fr" })),
    ).then(async ({ table }) => (await table("companies")).map(({ name }) => name));
  expect([await names("name"), await names("Raison sociale")]).toEqual([["Zalvex"], ["Zalvex"]]);
});

it("restores the zeros in front of a ZIP+4", async () => {
  const { fields } = await loaded(
    "z.csv",
    "id,name,state,zip\n1,Orlin,MA,2134-1234\n2,Veska,MA,21341234\n3,Dorn,NY,5011234\n",
  );
  expect(fields.map(({ postcode }) => postcode).sort()).toEqual(["00501-1234", "02134-1234", "02134-1234"]);
});

it("keeps the tables of a zip apart, and says so when told to join them", async () => {
  const zip = await zipOf({
    "vendors.csv": "Vendor,City\nOrlin,Dayton\n",
    "customers.csv": "Account Name,Phone\nVeska,\n",
  });
  const { firmgraph, folder } = openDatabase();
  const path = writeFile(folder, "export.zip", zip);
  expect((await firmgraph.ingest([path])).sources.map(({ source }) => source)).toEqual(["customers", "vendors"]);
  expect((await firmgraph.ingest([path], { source: "all", dryRun: true })).warnings.join()).toMatch(/holds 2 tables/);
});

it.each(["xl/", ""])("reads an xlsx with only the parts that it must have, under '%s'", async (home) => {
  const whole = writeFile(scratch(), "whole.xlsx", workbookOf({ list: [["name"], ["Orlin Valves"]] }));
  const parts = {};
  await withZip(whole, "", async (entries) => {
    for (const { name, open } of entries.filter(({ name }) => /Content_Types|rels|workbook.xml|sheet1/.test(name))) {
      const text = Buffer.concat(await (await open()).toArray()).toString();
      const needed = text.replace(/<(Override|Relationship) [^>]*(theme|styles|docProps|metadata)[^>]*>/g, "");
      parts[name.replace("xl/", home)] = needed.replaceAll("xl/", home);
    }
  });
  expect((await loaded("least.xlsx", await zipOf(parts))).fields).toEqual([{ name: "Orlin Valves" }]);
});

const hasOffice = process.env.PATH.split(":").some((folder) => existsSync(join(folder, "soffice")));

it.runIf(hasOffice || process.env.CI)(
  "gives numbers, dates and text back as they were, as LibreOffice sees them",
  async () => {
    const { firmgraph, folder } = openDatabase();
    const day = { t: "n", v: 45_413, z: "dd.mm.yyyy" };
    const rows = [
      ["name", "spend", "since", "ref"],
      ["Société Orlin", 1234.5, day, "007"],
      ["=Veska", -2, day, "12"],
    ];
    const input = writeFile(folder, "list.xlsx", workbookOf({ list: rows }));
    const outs = ["records", "kept"].map((name) => join(folder, `${name}.xlsx`));
    await firmgraph.ingest([input]);
    await firmgraph.export("records", outs[0]);
    await dedupe([input], outs[1], { keepRows: true });
    const profile = `-env:UserInstallation=file://${folder}/profile`;
    execFileSync("soffice", [profile, "--headless", "--convert-to", "fods", "--outdir", folder, ...outs], {
      stdio: "ignore",
    });
    for (const out of outs) {
      const book = read(readFileSync(out.replace(/xlsx$/, "fods")), { cellDates: true, UTC: true });
      const found = utils.sheet_to_json(book.Sheets[book.SheetNames[0]], { header: 1, UTC: true });
      const date = new Date("2024-05-01");
      expect(found.slice(1).map((cells) => cells.slice(0, 4))).toEqual([
        ["Société Orlin", 1234.5, date, "007"],
        ["=Veska", -2, date, "12"],
      ]);
    }
  },
);

const GLEIF =
  "LEI,Entity.LegalName,Entity.HeadquartersAddress.Region,Entity.HeadquartersAddress.Country,Entity.RegistrationAuthority.RegistrationAuthorityID,Entity.RegistrationAuthority.RegistrationAuthorityEntityID,Entity.LegalJurisdiction,Registration.LastUpdateDate";

it.each([
  ["two states", "US-CA,US,RA000602,4417265,US-DE", "US-CA,US,RA000598,4417265,US-CA", 2],
  ["two countries", ",GB,RA000414,117265,JE", ",GB,RA000585,117265,GB", 2],
  ["two courts", ",DE,RA000197,HRB 7265,DE", ",DE,RA000304,HRB 7265,DE", 2],
  ["one register, from two head offices", "US-CA,US,RA000602,4417265,US-DE", "US-NY,US,RA000602,4417265,US-DE", 1],
])("counts a number only within its register: %s", async (_, first, second, companies) => {
  const rows = [`,Orlin Valves,${first},`, `,Pellam Capital,${second},`];
  expect((await loaded("gleif.csv", [GLEIF, ...rows].join("\n"))).summary.companies).toBe(companies);
});

it.each([
  [
    GLEIF,
    ["5299000ORLIN00000A11,Orlin Valves,,GB,,,GB,2024-05-01T00:00:00Z", "5299000VESKA00000B22,Veska,,GB,,,GB,"],
    { legal_name: "Orlin Valves" },
  ],
  [
    "CompanyNumber,CompanyName,CompanyCategory,SICCode.SicText_1,ConfStmtLastMadeUpDate",
    [
      "07654123,ORLIN LTD,Private Limited Company,None Supplied,01/05/2024",
      "07654124,VESKA LLP,Limited Liability Partnership,None Supplied,30/05/2024",
    ],
    { name: "ORLIN LTD" },
  ],
  [
    "siren,denominationUniteLegale,nomUniteLegale,prenom1UniteLegale,dateDernierTraitementUniteLegale",
    ["812345601,,VESKA,IDA,2024-05-01T00:00:00", "812345602,[ND],[ND],[ND],"],
    { name: "IDA VESKA" },
  ],
  [
    "siret,siren,enseigne1Etablissement,dateDernierTraitementEtablissement",
    ["81234560100011,812345601,ORLIN,2024-05-01T00:00:00", "81234560100029,812345601,[ND],"],
    { other_names: "ORLIN" },
  ],
  [
    "UNIQUE ENTITY ID,CAGE CODE,LEGAL BUSINESS NAME,LAST UPDATE DATE",
    ["K7LMN4PQR5S1,7ZZ41,Orlin Inc,20240501", "M2NPQ8RST3U4,7ZZ52,Veska Inc,"],
    { registration_number: "K7LMN4PQR5S1 | 7ZZ41" },
  ],
])("takes a register's key and date: %s", async (header, rows, first) => {
  const { keys, fields } = await loaded("register.csv", [header, ...rows].join("\n"));
  expect(keys).toEqual(rows.map((row) => row.split(",")[0]));
  expect(fields[0]).toMatchObject({ ...first, updated_at: expect.stringMatching(/^2024-05-01/) });
  expect(JSON.stringify(fields)).not.toMatch(/ND\]|category/);
});
