import { parseArgs } from "node:util";
import { generateSample } from "./generate.ts";

const { values } = parseArgs({
  options: {
    out: { type: "string", default: "sample" },
    records: { type: "string", default: "5000" },
    seed: { type: "string", default: "1" },
  },
});
if (!/^\d+$/.test(values.records) || !/^\d+$/.test(values.seed)) {
  console.error("usage: npm run sample -- [--out FOLDER] [--records NUMBER] [--seed NUMBER]");
  process.exit(2);
}
const { sources, truth } = generateSample(values.out, Number(values.records), Number(values.seed));
console.log([...sources, truth].join("\n"));
