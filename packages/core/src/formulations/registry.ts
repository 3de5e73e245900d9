import { InputError } from "../errors.ts";
import { refuseFeatures } from "../problem/features.ts";
import type { Plant } from "../problem/plant.ts";
import { unknownName } from "../validation/near-name.ts";
import { atsp } from "./atsp/index.ts";
import { clsd } from "./clsd/index.ts";
import { discrete } from "./discrete/index.ts";
import { flow } from "./flow/index.ts";
import type { Formulation } from "./formulation.ts";
import { microPeriod } from "./micro-period/index.ts";
import { smallBucket } from "./small-bucket/index.ts";

const FORMULATIONS: readonly Formulation[] = [flow, microPeriod, atsp, clsd, smallBucket, discrete];

/** The named formulation, or the exact one for the plant's time model. Throws if it cannot model the plant. */
export function formulationFor(plant: Plant, name?: string): Formulation {
  const wanted = name ?? (plant.discrete ? discrete : flow).name;
  const formulation = FORMULATIONS.find((candidate) => candidate.name === wanted);
  if (!formulation) {
    const names = FORMULATIONS.map((candidate) => candidate.name);
    throw new InputError(`${unknownName("formulation", wanted, names)} (choose from ${names.join(", ")})`);
  }
  refuseFeatures(plant, `the ${wanted} formulation`, formulation.unsupported);
  return formulation;
}
