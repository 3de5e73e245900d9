import { flow, type Formulation, formulationFor, type Plant, supports } from "@lotsmith/core";

/** The formulation asked for; or else the paper's; or else, where that cannot model the plant, the general one. */
export function chooseFormulation(
  plant: Plant,
  { asked, usual }: { asked: string | undefined; usual: string },
  known: readonly Formulation[],
): string {
  const fits = supports(known.find(({ name }) => name === usual)!.support, plant);
  return formulationFor(plant, asked ?? (fits || plant.discrete ? usual : flow.name), known).name;
}
