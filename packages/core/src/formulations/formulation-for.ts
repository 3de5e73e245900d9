import { InputError } from "../errors.ts";
import { refuseFeatures } from "../problem/features.ts";
import type { Plant } from "../problem/plant.ts";
import { unknownName } from "../validation/near-name.ts";
import { discrete } from "./discrete/index.ts";
import { flow } from "./flow/index.ts";
import type { Formulation } from "./parts/formulation.ts";

export const EXACT_FORMULATIONS: readonly Formulation[] = [flow, discrete];

/** The named formulation, or the exact one for the plant's time model. Throws if it cannot model the plant. */
export function formulationFor(
  plant: Plant,
  name?: string,
  known: readonly Formulation[] = EXACT_FORMULATIONS,
): Formulation {
  const wanted = name ?? (plant.discrete ? discrete : flow).name;
  const formulation = known.find((candidate) => candidate.name === wanted);
  if (!formulation) {
    const names = known.map((candidate) => candidate.name);
    throw new InputError(`${unknownName("formulation", wanted, names)} (choose from ${names.join(", ")})`);
  }
  refuseFeatures(plant, `the ${wanted} formulation`, formulation.support);
  return formulation;
}
