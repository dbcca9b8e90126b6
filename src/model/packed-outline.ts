// An outline as bytes, in a batch and in the database alike.
import type { Outline } from "./record.ts";

const AT = { latitude: 0, longitude: 8, siteCode: 16, countryCode: 20, initials: 24 } as const;
export const OUTLINE_BYTES = 28;

export function writeOutline(outline: Outline, bytes: DataView, start: number): void {
  bytes.setFloat64(start + AT.latitude, outline.latitude, true);
  bytes.setFloat64(start + AT.longitude, outline.longitude, true);
  bytes.setInt32(start + AT.siteCode, outline.siteCode, true);
  bytes.setInt32(start + AT.countryCode, outline.countryCode, true);
  bytes.setInt32(start + AT.initials, outline.initials, true);
}

export class PackedOutline implements Outline {
  constructor(
    private readonly bytes: DataView,
    private readonly start: number,
  ) {}

  get latitude(): number {
    return this.bytes.getFloat64(this.start + AT.latitude, true);
  }

  get longitude(): number {
    return this.bytes.getFloat64(this.start + AT.longitude, true);
  }

  get siteCode(): number {
    return this.bytes.getInt32(this.start + AT.siteCode, true);
  }

  get countryCode(): number {
    return this.bytes.getInt32(this.start + AT.countryCode, true);
  }

  get initials(): number {
    return this.bytes.getInt32(this.start + AT.initials, true);
  }
}
