import {
  amountNeeded,
  type Assessment,
  counted,
  type Decisions,
  type Delivery,
  formatNumber,
  listed,
  type Model,
  type Plant,
  type Problem,
  range,
  type Rule,
  sum,
  timeAvailable,
  usesFeature,
} from "@lotsmith/core";
import { withWarehouseExtension } from "./warehouse-extension.ts";

/** A plan that bends some rules, with what the checker makes of it under the real ones. */
export interface BentPlan {
  decisions: Decisions & { deliveries: Delivery[] };
  assessment: Assessment;
}

/**
 * One kind of limit, made elastic. It is loosened in the problem, not in the model's rows, since a model also
 * derives its big-M values and its arcs from limits; only so is the least stretch found the least there is.
 */
export interface Remedy {
  /** The rule that its plans break. */
  rule: Rule;
  appliesTo(plant: Plant): boolean;
  /** Loosens a problem without costs, so that its objective is the size of the change. */
  loosen(problem: Problem, plant: Plant): Problem;
  /** `model` is of `loosened`, and in its units. */
  extend?(model: Model, plant: Plant, loosened: Plant): Model;
  /** Whether the loosened problem also holds every plan with an objective under this. Default: always. */
  coversUpTo?(objective: number, plant: Plant): boolean;
  /** Ends the sentence "A plan exists …". */
  describe(plan: BentPlan, plant: Plant): string;
}

const NOISE = 1e-6;
/** Large, so that the solver can tell apart the tiny premium on early periods. */
const TIME_PRICE = 1000;
/** Breaks ties towards the period in which time is really missed. It is within the gap that counts as optimal. */
const EARLY_PREMIUM = 5e-5;

/** Up to the decimals that are shown, so that a change of the stated size is enough. */
function roundedUp(amount: number): number {
  const scale = amount >= 100_000 ? 1 : amount >= 1_000 ? 10 : 1_000;
  return Math.max(1, Math.ceil((amount - NOISE) * scale)) / scale;
}

/** Enough time to make, in one period, all that could be asked of all machines. */
function ampleTime(plant: Plant): number {
  const wanted = plant.products.map(({ batchSize }, product) => amountNeeded(plant, product, 0) + batchSize);
  const times = plant.machines.flatMap(({ routes, changeoverTime }) =>
    routes.map(
      ({ product, unitTime, minLot, setupTime, pinned }, r) =>
        (wanted[product] + minLot + sum(pinned)) * unitTime + setupTime + Math.max(...changeoverTime[r]),
    ),
  );
  return 2 * sum(times) + 1;
}

const moreTime: Remedy = {
  rule: "capacity",
  appliesTo: (plant) => !plant.discrete,
  loosen(problem: Problem, plant: Plant): Problem {
    const periods = range(plant.periods);
    const cost = periods.map((t) => TIME_PRICE * (1 + EARLY_PREMIUM * (1 - t / plant.periods)));
    const limit = ampleTime(plant);
    const machines = plant.machines.map((machine, m) => ({
      ...problem.machines[m],
      capacity: periods.map((t) => timeAvailable(machine, t)),
      overtime: { limit, cost },
    }));
    return { ...problem, machines };
  },
  coversUpTo: (objective, plant) => objective / TIME_PRICE <= ampleTime(plant),
  describe({ assessment }: BentPlan, plant: Plant): string {
    const shortages = plant.machines.flatMap((machine, m) => {
      const extra = assessment.load[m]
        .map((load, t) => ({
          t,
          time: load.production + load.setup + load.changeover - timeAvailable(machine, t),
        }))
        .filter(({ time }) => time > NOISE)
        .map(({ t, time }) => ({ period: plant.periodIds[t], time: roundedUp(time) }));
      if (extra.length === 0) return [];
      const parts = listed(
        extra.map(({ period, time }) => `${formatNumber(time)} in ${period}`),
        8,
      );
      const total = counted(sum(extra.map(({ time }) => time)), "time unit");
      return `machine ${machine.id} is ${total} short by period ${extra.at(-1)!.period}${extra.length > 1 ? ` (${parts})` : ""}`;
    });
    return `with more capacity: ${listed(shortages, 8)}`;
  },
};

const laterDemand: Remedy = {
  rule: "late",
  appliesTo: (plant) => plant.products.some((product) => product.backlogCost === Infinity),
  loosen: (problem) => ({
    ...problem,
    products: problem.products.map((product) => ({ ...product, backlogCost: product.backlogCost ?? 1 })),
  }),
  describe({ assessment }: BentPlan, plant: Plant): string {
    const late = plant.products.flatMap(({ id, backlogCost }, p) => {
      const net = assessment.netStock[p];
      const periods = plant.periodIds.filter((_, t) => net[t] < -NOISE);
      if (backlogCost < Infinity || periods.length === 0) return [];
      const units = formatNumber(roundedUp(-Math.min(...net)));
      return periods.length > 1
        ? `product ${id} is up to ${units} short in periods ${listed(periods)}`
        : `product ${id} is ${units} short in period ${periods[0]}`;
    });
    return `if demand may be late (give it a backlog cost): ${listed(late, 6)}`;
  },
};

const fewerOrders: Remedy = {
  rule: "order",
  appliesTo: (plant) => plant.orders.some((order) => order.required),
  loosen: (problem) => ({
    ...problem,
    orders: problem.orders?.map((order) => ({ ...order, required: false, revenue: order.required ? 1 : 0 })),
  }),
  describe({ decisions }: BentPlan, plant: Plant): string {
    const delivered = new Set(decisions.deliveries.map(({ order }) => order));
    const declined = plant.orders
      .filter(({ id, required }) => required && !delivered.has(id))
      .map(({ id }) => id);
    return `without the required ${declined.length > 1 ? "orders" : "order"} ${listed(declined, 12)}`;
  },
};

const moreRoom: Remedy = {
  rule: "warehouse",
  appliesTo: (plant) => usesFeature(plant, "a warehouse limit"),
  loosen: (problem) => ({ ...problem, warehouseCapacity: undefined }),
  extend: withWarehouseExtension,
  describe({ assessment }: BentPlan, plant: Plant): string {
    const excess = assessment.stored.map((units, t) => units - plant.warehouseCapacity[t]);
    const most = Math.max(...excess);
    const period = plant.periodIds[excess.indexOf(most)];
    return `with room for ${formatNumber(roundedUp(most))} more in the warehouse, which is most over in period ${period}`;
  },
};

export const REMEDIES: readonly Remedy[] = [moreTime, laterDemand, fewerOrders, moreRoom];
