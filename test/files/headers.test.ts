import { describe, expect, test } from "vitest";
import { detectLayout } from "../../src/read/layout.ts";
import { detectMapping } from "../../src/read/mapping.ts";

/** Each export's columns, with the field that each must feed. "-" is none. */
const EXPORTS = {
  "Companies House": `CompanyName=name; CompanyNumber=registration_number; RegAddress.CareOf=-; RegAddress.POBox=-;
    RegAddress.AddressLine1=address; RegAddress.AddressLine2=unit; RegAddress.PostTown=city; RegAddress.County=-;
    RegAddress.Country=country; RegAddress.PostCode=postcode; CompanyStatus=-; CountryOfOrigin=-;
    SICCode.SicText_1=category; URI=-; PreviousName_1.CONDATE=-; PreviousName_1.CompanyName=other_names;
    PreviousName_10.CompanyName=other_names`,
  GLEIF: `LEI=registration_number; Entity.LegalName=legal_name; Entity.LegalName.xmllang=-;
    Entity.OtherEntityNames.OtherEntityName.1=other_names; Entity.OtherEntityNames.OtherEntityName.1.type=-;
    Entity.LegalAddress.FirstAddressLine=-; Entity.LegalAddress.City=-; Entity.LegalAddress.Country=-;
    Entity.HeadquartersAddress.FirstAddressLine=address; Entity.HeadquartersAddress.City=city;
    Entity.HeadquartersAddress.Region=region; Entity.HeadquartersAddress.Country=country;
    Entity.HeadquartersAddress.PostalCode=postcode; Entity.RegistrationAuthority.RegistrationAuthorityID=-;
    Entity.RegistrationAuthority.RegistrationAuthorityEntityID=registration_number; Entity.EntityCategory=-;
    Entity.AssociatedEntity.AssociatedEntityName=-; Entity.SuccessorEntity.1.SuccessorLEI=-`,
  SIRENE: `siren=registration_number; nic=-; siret=registration_number; denominationUniteLegale=legal_name;
    numeroVoieEtablissement=street_number; typeVoieEtablissement=street; libelleVoieEtablissement=street;
    codePostalEtablissement=postcode; libelleCommuneEtablissement=city; codeCommuneEtablissement=-;
    libelleVoie2Etablissement=-; enseigne1Etablissement=other_names; denominationUsuelleEtablissement=other_names`,
  "Brazil's register": `cnpj_basico=registration_number; cnpj_ordem=-; razao_social=legal_name; nome_fantasia=other_names;
    tipo_logradouro=street; logradouro=street; numero=street_number; complemento=unit; bairro=-; cep=postcode; uf=region;
    municipio=city; telefone_1=phone; correio_eletronico=email`,
  SAP: `LIFNR=-; NAME1=name; STRAS=address; ORT01=city; ORT02=-; PSTLZ=postcode; LAND1=country; REGIO=region; TELF1=phone;
    TELFX=-; STCEG=registration_number; STCD1=registration_number`,
  Dynamics: `Account Name=name; Main Phone=phone; Address 1: Street 1=street; Address 1: Street 2=unit; Address 1: City=city;
    Address 1: State/Province=region; Address 1: ZIP/Postal Code=postcode; Address 1: Country/Region=country;
    Address 1: Name=-; Address 2: City=-`,
  Dataverse: `name=name; telephone1=phone; websiteurl=website; emailaddress1=email; address1_line1=address;
    address1_line2=unit; address1_city=city; address1_stateorprovince=region; address1_postalcode=postcode; address2_city=-`,
  Salesforce: `Name=name; BillingStreet=street; BillingCity=city; BillingState=region; BillingPostalCode=postcode;
    BillingCountry=country; ShippingStreet=-; ShippingCity=-; Phone=phone; Fax=-; Website=website; ParentId=parent_id`,
  "tax numbers": `Payee=name; GSTIN=registration_number; RFC=registration_number; VAT Registration No.=registration_number;
    Business Number=registration_number; Tax ID=registration_number; VAT Rate=-; Tax Amount=-`,
};

describe.each(Object.entries(EXPORTS))("the headers of %s", (_, text) => {
  const pairs = text.split(/;\s+/).map((pair) => pair.split("="));
  test.each([
    ["as written", (header) => header],
    ["in capitals", (header) => header.toUpperCase()],
    ["in small letters", (header) => header.toLowerCase()],
  ])("are known %s", (_, write) => {
    const mapping = Object.entries(
      detectMapping(
        pairs.map(([header]) => write(header)),
        [],
      ),
    );
    const fieldOf = (index) => mapping.find(([, columns]) => columns.includes(index))?.[0] ?? "-";
    expect(pairs.map(([header], index) => [header, fieldOf(index)])).toEqual(pairs);
  });
});

test("a column called Customer is the name only where no other is", () => {
  expect(detectMapping(["Customer", "City"], []).name).toEqual([0]);
  expect(detectMapping(["Customer", "Company"], []).name).toEqual([1]);
});

test.each(["Vendor No", "Supplier Code", "CUSTOMER_NUMBER", "Lieferantennummer"])(
  "%s is a list's key, and no field",
  (header) => {
    const columns = [header, "Name"];
    const list = [
      ["00104", "Norvale"],
      ["00231", "Quay Bakery"],
      ["00377", "Brisco"],
    ];
    expect(detectLayout("list", columns, list)).toMatchObject({ keyColumn: 0, mapping: { name: [1] } });
    expect(Object.keys(detectMapping(columns, list))).toEqual(["name"]);
    // A ledger has the same vendor on many rows.
    expect(detectLayout("ledger", columns, [...list, ...list, ...list]).keyColumn).toBeNull();
  },
);
