import { REPORT_NAMES } from "../../src/service/report/report.ts";
import { generateReviews } from "../sample/reviews.ts";
import { CLI, report, timeNode, type Workbench } from "./workbench.ts";

const PRINT_PEAK = `data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))`;

/** At the default size: 190,000 businesses, 880,000 reviews and 1.9 million friendships. */
export function benchReports(bench: Workbench): void {
  const scaled = (share: number): number => Math.round(bench.records * share);
  const files = generateReviews(bench.path(""), {
    businesses: scaled(0.38),
    reviews: scaled(1.76),
    friendships: scaled(3.8),
  });
  const { database } = bench.load("businesses", [files.businesses]);
  const run = (...parameters: string[]): { seconds: number; gigabytes: number } => {
    const { seconds, output } = timeNode("--import", PRINT_PEAK, CLI, ...parameters, "--db", database);
    return { seconds, gigabytes: Number(output.trimEnd().split("\n").at(-1)) / 2 ** 20 };
  };
  const attaching = run("attach", files.reviews).seconds + run("attach", files.friendships).seconds;
  console.log(`  attaching reviews and friendships: ${attaching.toFixed(1)} s`);
  for (const name of REPORT_NAMES) {
    const { seconds, gigabytes } = run("report", name);
    report(`${name} / attaching`, seconds / attaching, 1, `${seconds.toFixed(1)} s`);
    report(`${name}, peak memory, GB`, gigabytes, 1);
  }
}
