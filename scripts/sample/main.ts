import { exitWithUsage, readArguments } from "../arguments.ts";
import { generateSample } from "./generate.ts";

const USAGE = "usage: npm run sample -- [--out FOLDER] [--records NUMBER] [--seed NUMBER]";

const { values } = readArguments(USAGE, {
  options: {
    out: { type: "string", default: "sample" },
    records: { type: "string", default: "5000" },
    seed: { type: "string", default: "1" },
  },
});
if (!/^\d+$/.test(values.records) || !/^\d+$/.test(values.seed)) exitWithUsage(USAGE);
const { sources, truth } = generateSample(values.out, Number(values.records), Number(values.seed));
console.log([...sources, truth].join("\n"));
