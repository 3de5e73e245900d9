import { InputError } from "../errors.ts";
import { CLEAN, type Plant, type PlantMachine, type PlantRoute } from "./plant.ts";

type Test = (plant: Plant) => boolean;

const isPositive = (value: number): boolean => value > 0;
const onMachine =
  (test: (machine: PlantMachine) => boolean): Test =>
  (plant) =>
    plant.machines.some(test);
const onRoute = (test: (route: PlantRoute) => boolean): Test => onMachine(({ routes }) => routes.some(test));

/** What a problem may use that some model cannot express, named as a refusal shows it. */
const FEATURES = {
  "continuous time": (plant) => !plant.discrete,
  "discrete time": (plant) => plant.discrete,
  "several machines": (plant) => plant.machines.length > 1,
  orders: (plant) => plant.orders.length > 0,
  "a warehouse limit": (plant) => plant.warehouseCapacity.some(Number.isFinite),
  "whole batches": (plant) => plant.products.some((product) => product.batchSize > 0),
  "safety stock": (plant) => plant.products.some((product) => product.safetyStock.some(isPositive)),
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
} satisfies Record<string, Test>;

export type Feature = keyof typeof FEATURES;

export function usesFeature(plant: Plant, feature: Feature): boolean {
  return FEATURES[feature](plant);
}

/** Throws an `InputError` that names each of `unsupported` that the plant uses. */
export function refuseFeatures(plant: Plant, who: string, unsupported: readonly Feature[]): void {
  const used = unsupported.filter((feature) => usesFeature(plant, feature));
  if (used.length === 0) return;
  const names = new Intl.ListFormat("en", { type: "disjunction" }).format(used);
  throw new InputError(`${who} cannot model ${names}, which this problem has; the default method can`);
}
