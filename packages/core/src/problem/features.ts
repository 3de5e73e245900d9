import { InputError } from "../errors.ts";
import { CLEAN, type Plant, type PlantMachine, type PlantProduct, type PlantRoute } from "./plant.ts";

type Test = (plant: Plant) => boolean;

const isPositive = (value: number): boolean => value > 0;
const onMachine =
  (test: (machine: PlantMachine) => boolean): Test =>
  (plant) =>
    plant.machines.some(test);
const onProduct =
  (test: (product: PlantProduct) => boolean): Test =>
  (plant) =>
    plant.products.some(test);
const onRoute = (test: (route: PlantRoute) => boolean): Test => onMachine(({ routes }) => routes.some(test));

/** What a problem may use that some model cannot express, named as a refusal shows it. */
const FEATURES = {
  "continuous time": (plant) => !plant.discrete,
  "discrete time": (plant) => plant.discrete,
  "several machines": (plant) => plant.machines.length > 1,
  orders: (plant) => plant.orders.length > 0,
  "a warehouse limit": (plant) => plant.warehouseCapacity.some(Number.isFinite),
  "whole batches": onProduct((product) => product.batchSize > 0),
  "safety stock": onProduct((product) => product.safetyStock.some(isPositive)),
  overtime: onMachine((machine) => machine.overtimeLimit.some(isPositive)),
  "an initial product": onMachine((machine) => machine.initialRoute !== CLEAN),
  "machines without carry-over": onMachine((machine) => !machine.carryover),
  "machines that must start": onMachine((machine) => machine.mustStart),
  "a limit on lots per period": onMachine((machine) => Number.isFinite(machine.maxLots)),
  "forbidden changeovers": onMachine((machine) =>
    machine.changeoverCost.some((row) => row.includes(Infinity)),
  ),
  "minimum lots": onRoute((route) => route.minLot > 0),
  "setup times or costs": onRoute((route) => route.setupTime > 0 || route.setupCost > 0),
  "pinned lots": onRoute((route) => route.pinned.some(isPositive)),
  components: onProduct((product) => product.components.length > 0),
  "lead times": onProduct((product) => product.leadTime > 0),
  // Up to a period's demand, they are only less demand.
  receipts: onProduct((product) => product.demand.some((due) => due < 0)),
  "a largest stock": onProduct((product) => product.maxStock.some(Number.isFinite)),
  "lost sales": onProduct((product) => product.losable.some(isPositive)),
  "a largest lot": onRoute((route) => route.maxLot < Infinity),
  "routes for some periods only": (plant) =>
    onRoute(({ first, last }) => first > 0 || last < plant.periods - 1)(plant),
  "start-ups from clean": onMachine(
    ({ startUpTime, startUpCost }) => startUpTime.some(isPositive) || startUpCost.some(isPositive),
  ),
  "runs across periods": onMachine((machine) => machine.spans),
  "shared resources": (plant) => plant.resources.length > 0,
} satisfies Record<string, Test>;

export type Feature = keyof typeof FEATURES;

export function usesFeature(plant: Plant, feature: Feature): boolean {
  return FEATURES[feature](plant);
}

/**
 * How a formulation, cut, bound or search stands to a feature.
 *
 * - `modelled`: it keeps the feature's rule exactly.
 * - `relaxed`: it leaves out some or all of the rule, and what it proves still holds. For cuts and bounds.
 * - `narrowed`: its plans keep the rule, but it may miss the best one, so it proves nothing. For formulations.
 * - `refused`: it must not be used on such a plant.
 */
export type Stance = "modelled" | "relaxed" | "narrowed" | "refused";

/** Total, so that a new feature does not compile until everything that plans or proves has taken a stance on it. */
export type Support<Allowed extends Stance = "modelled"> = Readonly<Record<Feature, Allowed | "refused">>;

/** For what models one stage with no shared resources, in lots that keep to their periods. */
export const WHOLE_PLANT_REFUSED = {
  components: "refused",
  "lead times": "refused",
  receipts: "refused",
  "a largest stock": "refused",
  "lost sales": "refused",
  "a largest lot": "refused",
  "routes for some periods only": "refused",
  "start-ups from clean": "refused",
  "runs across periods": "refused",
  "shared resources": "refused",
} as const satisfies Partial<Support>;

/** The plant's features on which `support` takes this stance. */
export function featuresThatAre(stance: Stance, plant: Plant, support: Support<Stance>): Feature[] {
  return (Object.keys(FEATURES) as Feature[]).filter(
    (feature) => support[feature] === stance && usesFeature(plant, feature),
  );
}

export function supports(support: Support<Stance>, plant: Plant): boolean {
  return featuresThatAre("refused", plant, support).length === 0;
}

/** Throws an `InputError` that names each of the plant's features that `support` refuses. */
export function refuseFeatures(plant: Plant, who: string, support: Support<Stance>): void {
  const refused = featuresThatAre("refused", plant, support);
  if (refused.length === 0) return;
  const names = new Intl.ListFormat("en", { type: "disjunction" }).format(refused);
  throw new InputError(`${who} cannot model ${names}, which this problem has; the default method can`);
}
