// What the reports on the resolved data read.
import type { Connection } from "./connection.ts";
import { type EdgeRow, type StoredEdge, toEdge } from "./edges.ts";
import { fieldSql } from "./groups.ts";

export interface PlacedRecord {
  readonly id: number;
  readonly sourceId: number;
  readonly company: number;
  readonly location: number;
  readonly part: number | null;
}

/** By company, and within it by location. */
export function everyPlacedRecord(connection: Connection): Iterable<PlacedRecord> {
  return connection.iterate(
    `SELECT record_id AS id, source_id AS sourceId, company_id AS company, location_id AS location, part_id AS part
     FROM members ORDER BY company_id, location_id`,
  );
}

/** The edges that hold companies together. */
export function* everyJoiningEdge(connection: Connection): Generator<StoredEdge> {
  for (const row of connection.iterate<EdgeRow>("SELECT * FROM edges WHERE company_status IN ('accepted', 'weak')"))
    yield toEdge(row);
}

export function everyPartHub(connection: Connection): Iterable<{ hub: string; part: number; company: number }> {
  return connection.iterate(
    "SELECT hub, part_id AS part, company_id AS company FROM part_hubs JOIN parts ON id = part_id",
  );
}

export function countCompaniesBySize(connection: Connection): { records: number; companies: number }[] {
  return connection.all("SELECT records, count(*) AS companies FROM companies GROUP BY records ORDER BY records");
}

export interface PlaceCount {
  readonly country: string;
  readonly region: string;
  readonly city: string;
  readonly companies: number;
  readonly locations: number;
}

/** A company counts once in each place where it has a location. The most companies come first. */
export function countByPlace(connection: Connection, place: "country" | "city"): Iterable<PlaceCount> {
  const [country, region, city] = (["country", "region", "city"] as const).map(
    (field) => `coalesce(${fieldSql("locations", field)}, '')`,
  );
  return connection.iterate(
    `SELECT ${country} AS country, min(${region}) AS region, min(${city}) AS city,
            count(DISTINCT company_id) AS companies, count(*) AS locations
     FROM locations WHERE ${fieldSql("locations", place)} IS NOT NULL
     GROUP BY 1 ${place === "city" ? `, squash(${region}), squash(${city})` : ""}
     ORDER BY companies DESC, 1, 3, 2`,
  );
}

/** Longitudes are averaged as directions, so a postcode may lie across the date line. The most locations come first. */
export function postcodeCentres(
  connection: Connection,
): Iterable<{ country: string | null; postcode: string; locations: number; latitude: number; longitude: number }> {
  const [country, postcode, latitude, longitude] = (["country", "postcode", "latitude", "longitude"] as const).map(
    (field) => fieldSql("locations", field),
  );
  return connection.iterate(
    `SELECT ${country} AS country, ${postcode} AS postcode, count(*) AS locations, avg(${latitude}) AS latitude,
            degrees(atan2(sum(sin(radians(${longitude}))), sum(cos(radians(${longitude}))))) AS longitude
     FROM locations WHERE ${postcode} IS NOT NULL AND ${latitude} IS NOT NULL
     GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2`,
  );
}
