import type { Plant } from "@lotsmith/core";
import { Charges } from "./charges.ts";
import { loosenedPlant } from "./loosened-plant.ts";
import type { Relaxation } from "./relaxation.ts";
import { StagePrices } from "./stage-prices.ts";
import { stagesApart } from "./stages-apart.ts";
import { stagesOf } from "./stages.ts";
import { TimePrices } from "./time-prices.ts";
import { BOUND_WORK } from "../../../tuning/bound.ts";

/**
 * A relaxation of any plant, from one that knows a single stage, no resources, no largest lot and no run across periods.
 * Those rules are loosened, or priced and passed on as charges.
 */
export function wholePlantPrices(
  plant: Plant,
  relax: (plant: Plant, charges: Charges) => Relaxation,
): Relaxation {
  const loosened = loosenedPlant(plant);
  const apart = stagesApart(loosened);
  const charges = new Charges(apart);
  const inner = relax(apart, charges);
  const stages = stagesOf(loosened, apart, charges, inner.list);
  const links = [new StagePrices(stages, plant.periods), new TimePrices(plant, charges, inner.list)];
  const round = (plan: () => number | void, prices: Float64Array, slope: Float64Array): number => {
    charges.clearAmounts();
    for (const link of links) link.open(prices);
    return links.reduce((bound, link) => bound + link.close(prices, slope), plan() ?? 0);
  };
  return {
    list: inner.list,
    work: inner.work + (plant.periods * stages.length) / BOUND_WORK.stages,
    at: (prices, slope) => round(() => inner.at(prices, slope), prices, slope),
    estimateSlope:
      inner.estimateSlope &&
      ((prices, slope) => void round(() => inner.estimateSlope!(prices, slope), prices, slope)),
    confine: inner.confine?.bind(inner),
    provesNoPlan: inner.provesNoPlan?.bind(inner),
  };
}
