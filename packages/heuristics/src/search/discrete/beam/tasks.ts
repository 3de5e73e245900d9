import { checkPlan, type Plant, type Schedule, toDecisions } from "@lotsmith/core";
import type { ScoredSchedule } from "../../../run/method.ts";
import { cutoffBelow, type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import { BeamSearch } from "./beam-search.ts";
import { ascend, type AscentRequest, type Pricing } from "./price-ascent.ts";
import { Relaxation, relaxationSize } from "./relaxation.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";

export const pricingWork = (size: number, steps: number): number => 0.002 + (size * steps) / 3e8;
export const beamWork = (plant: Plant, states: number): number =>
  0.002 + (states * (plant.machines[0].routes.length + 5)) / 2e7;

/** One for each worker. Its tables hold whatever the last task left there. */
const relaxations = new WeakMap<Plant, Relaxation>();

function relaxationOf(plant: Plant): Relaxation {
  if (!relaxations.has(plant)) relaxations.set(plant, new Relaxation(plant));
  return relaxations.get(plant)!;
}

export const lagrangianBound = searchTask<AscentRequest, JobResult & Pricing>(
  "Lagrangian bound",
  (request, context) => {
    const pricing = ascend(relaxationOf(context.plant), request, context.shouldStop);
    const work = pricingWork(relaxationSize(context.plant), request.steps);
    return { ...pricing, conclusive: pricing.bound === Infinity, work };
  },
);

export const beamSearch = searchTask<{ prices: Float64Array; width: number; objective?: number }>(
  "beam search",
  ({ prices, width, objective = Infinity }, context) => {
    const relaxation = relaxationOf(context.plant);
    const cutoff = cutoffBelow(objective);
    relaxation.evaluate(prices);
    const { found, bound, states } = new BeamSearch(relaxation, width, cutoff).run(context.shouldStop);
    return {
      found,
      // The cutoff is below the objective only by rounding noise.
      bound: bound === cutoff ? objective : bound,
      conclusive: bound >= (found?.objective ?? cutoff),
      work: beamWork(context.plant, states),
    };
  },
);

/** One machine as a plant of its own, whose demand is what the deliveries and the other machines leave to it. */
function machineAlone(
  plant: Plant,
  machine: number,
  { lots, deliveries }: Schedule,
): { alone: Plant; shipping: number[][] } {
  const products = plant.products.map((product) => ({
    ...product,
    demand: [...product.demand],
    machines: product.machines.includes(machine) ? [0] : [],
  }));
  const shipping = products.map((): number[] => []);
  for (const lot of lots)
    if (lot.machine !== machine) products[lot.product].demand[lot.period] -= lot.quantity;
  for (const { order, period } of deliveries) {
    for (const { product, quantity } of plant.orders[order].lines) {
      products[product].demand[period] += quantity;
      shipping[product].push(period);
    }
  }
  return { alone: { ...plant, products, machines: [plant.machines[machine]], orders: [] }, shipping };
}

export interface MachineRequest {
  best: ScoredSchedule;
  machine: number;
  steps: number;
  width: number;
}

/** Plans one machine again from nothing, around the other machines' lots and the deliveries. */
export const machineBeamSearch = searchTask<MachineRequest>(
  "beam search on one machine",
  (request, context) => {
    const { best, machine, steps, width } = request;
    const { plant, shouldStop } = context;
    const { alone, shipping } = machineAlone(plant, machine, best.schedule);
    const size = relaxationSize(alone);
    if (size === Infinity) return { work: pricingWork(0, 0) };
    const others = best.schedule.lots.filter((lot) => lot.machine !== machine);
    const objective = best.objective - costElsewhere(plant, machine, best.schedule);
    const relaxation = new Relaxation(alone, shipping);
    relaxation.evaluate(ascend(relaxation, { steps, objective }, shouldStop).prices);
    const { found, states } = new BeamSearch(relaxation, width, cutoffBelow(objective)).run(shouldStop);
    const lots = found?.schedule.lots.map((lot) => ({ ...lot, machine }));
    return {
      found:
        lots && scoreSchedule(plant, { lots: [...others, ...lots], deliveries: best.schedule.deliveries }),
      work: pricingWork(size, steps) + beamWork(alone, states),
    };
  },
);

/** What the other machines cost, less the revenue: the part of the objective that a machine alone does not see. */
function costElsewhere(plant: Plant, machine: number, { lots, deliveries }: Schedule): number {
  const problem = {
    ...plant.problem,
    machines: plant.problem.machines.toSpliced(machine, 1),
    pinnedLots: [],
  };
  const others = lots.filter((lot) => lot.machine !== machine);
  const { costs } = checkPlan(problem, toDecisions(plant, { lots: others, deliveries }));
  return (costs.production + costs.setup + costs.changeover - costs.revenue) / plant.units.money;
}
