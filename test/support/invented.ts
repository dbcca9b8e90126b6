import { hashInteger } from "../../src/base/hash.ts";

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A made-up word that is unlike those of other numbers. */
export function word(number) {
  const letters = times(4, (place) => {
    const bits = hashInteger(number, place);
    return "bcdfghjklmnprstvz"[bits % 17] + "aiouy"[(bits >>> 8) % 5];
  }).join("");
  return letters[0].toUpperCase() + letters.slice(1);
}

export const TRADES = ["Bakery", "Dental", "Plumbing", "Motors", "Florist", "Law", "Books", "Fitness"];

export const firmName = (number) => `${word(number)} ${TRADES[number % TRADES.length]}`;

export const phone = (number) => `+1${201 + (number % 700)}${2_000_000 + ((number * 7919) % 7_000_000) + 1}`;

/** A shop of the Norvale chain in a town of its own. */
export const shop = (number) => ({
  name: "Norvale",
  website: "norvale.com",
  address: `${10 + (number % 400)} ${word(number + 50_000)} Street`,
  city: word(number + 100_000),
  country: "US",
});
