import type { Model } from "../../model/model.ts";
import type { Schedule } from "../../plan/schedule.ts";
import { featuresThatAre, type Support, supports } from "../../problem/features.ts";
import type { Plant } from "../../problem/plant.ts";

/** A model of one plant, with the way between its columns and a schedule. */
export interface Encoding {
  model: Model;
  decode(values: ArrayLike<number>): Schedule;
  /** A start for the solver, NaN where the solver should complete it. Undefined if the model cannot hold it. */
  encode?(schedule: Schedule): Float64Array | undefined;
}

/**
 * A way to write a plant as a model. Every solution decodes to a valid plan.
 *
 * Methods find columns by tag. A model tags each integer column with all of `machine`, `product`, `period`,
 * `slot` and `order` that apply, and uses these kinds where they fit: `setup`, `changeover`, `batches`,
 * `deliver`, `make`, `stock`, `backlog`, `overtime`.
 */
export interface Formulation {
  name: string;
  support: Support<"modelled" | "narrowed">;
  /** For a model that can also miss the best plan for a reason that is no feature, such as its size. */
  isNarrowFor?(plant: Plant): boolean;
  build(plant: Plant): Encoding;
}

/** Whether the model holds an optimal plan of this plant. */
export function isExact({ support, isNarrowFor }: Formulation, plant: Plant): boolean {
  const isNarrow = featuresThatAre("narrowed", plant, support).length > 0 || isNarrowFor?.(plant) === true;
  return supports(support, plant) && !isNarrow;
}

/** Whether what a solver proves about the model holds for the plant. */
export function canProve(formulation: Formulation, plant: Plant): boolean {
  return isExact(formulation, plant) && plant.doubt === undefined;
}
