import type { Model } from "../../src/match/model/model.ts";
import { toProbability } from "../../src/model/edge.ts";
import { LEVELS } from "../../src/model/group.ts";
import { Calibration } from "../../src/service/evaluate/metrics.ts";
import type { Examples } from "./examples.ts";

/** The mean score in each band, and the share of its pairs that are true. Each set comes with the model that left it out. */
export function printCalibration(sets: readonly { readonly model: Model; readonly examples: Examples }[]): void {
  for (const level of LEVELS) {
    const calibration = new Calibration();
    for (const { model, examples } of sets) {
      for (const { inputs, same, weight } of examples[level])
        calibration.add(toProbability(model.forests[level]().score(Int32Array.from(inputs))), same, weight);
    }
    const bins = calibration
      .report()
      .map(({ predicted, observed }) => `${predicted.toFixed(3)} → ${observed.toFixed(3)}`);
    console.log(`calibration, ${level}: ${bins.join(", ")}`);
  }
}
