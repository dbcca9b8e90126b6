// Invents files shaped like Yelp's: businesses, reviews of them, and friendships among the reviewers.
import { join } from "node:path";
import { LineWriter } from "./generate.ts";
import { Random } from "./random.ts";
import { World } from "./world.ts";

export interface ReviewSizes {
  readonly businesses: number;
  readonly reviews: number;
  readonly friendships: number;
}

const SENTENCE = "The staff were quick, the café was full, and we would come again. ";

/** The first two files are JSON Lines, and the last is CSV. */
export function generateReviews(folder: string, sizes: ReviewSizes, seed = 1): Record<keyof ReviewSizes, string> {
  const random = new Random(seed);
  const users = Math.ceil(sizes.reviews / 4);
  const user = (number: number): string => `user-${number.toString(36).padStart(8, "0")}`;
  const write = (name: string, header: string, count: number, line: (index: number) => string): string => {
    const lines = new LineWriter(join(folder, name), header);
    for (let index = 0; index < count; index++) lines.write(line(index));
    lines.close();
    return join(folder, name);
  };
  const places = placesOf(new World(sizes.businesses, seed));
  const review = (index: number): string => {
    const author = random.skewed(users);
    return JSON.stringify({
      review_id: `review-${index}`,
      user_id: user(author),
      business_id: `business-${random.skewed(sizes.businesses)}`,
      stars: random.between(1, 5),
      // Those who write more often also write at more length.
      text: SENTENCE.repeat(random.between(1, author < users / 20 ? 20 : 12)),
      date: new Date(Date.UTC(2012, 0, 1) + random.between(0, 3e8) * 1000).toISOString().slice(0, 19).replace("T", " "),
    });
  };
  return {
    businesses: write("businesses.jsonl", "", sizes.businesses, (index) =>
      JSON.stringify({ business_id: `business-${index}`, ...places.next().value }),
    ),
    reviews: write("reviews.jsonl", "", sizes.reviews, review),
    friendships: write(
      "friendships.csv",
      "user_id,friend_id",
      sizes.friendships,
      () => `${user(random.skewed(users))},${user(random.skewed(users))}`,
    ),
  };
}

function* placesOf(world: World): Generator<Record<string, string | number>, never> {
  for (;;) {
    const { name, category, branches } = world.nextBusiness();
    for (const { town, number, street, streetType, postcode, phone } of branches) {
      yield {
        name,
        address: `${number} ${street} ${streetType}`,
        city: town.name,
        state: town.regionCode.toUpperCase(),
        postal_code: postcode,
        latitude: 30 + (town.seed % 200) / 10 + (Number(phone) % 997) / 10_000,
        longitude: -120 + town.seed / 2500 + (Number(phone) % 991) / 10_000,
        categories: category,
      };
    }
  }
}
