import {
  billOf,
  counted,
  formatNumber,
  listed,
  type Plant,
  type Problem,
  range,
  roundedUp,
  sum,
  timeAvailable,
  usesFeature,
} from "@lotsmith/core";
import { ampleTime } from "./ample.ts";
import { withResourceExtensions, withStockExtensions, withWarehouseExtension } from "./extensions.ts";
import { MORE_RECEIPTS } from "./more-receipts.ts";
import { type BentPlan, breaks, earlyPremium, NOISE, type Remedy } from "./remedy.ts";

/** Large, so that the solver can tell apart the tiny premium on early periods. */
const TIME_PRICE = 1000;

/** Such as "machine L1 is 3 time units short by period W5". `lacking` is by period. */
function timeShort(who: string, lacking: number[], { periodIds }: Plant): string[] {
  const extra = lacking.flatMap((time, t) =>
    time > NOISE ? { period: periodIds[t], time: roundedUp(time) } : [],
  );
  if (extra.length === 0) return [];
  const parts = listed(
    extra.map(({ period, time }) => `${formatNumber(time)} in ${period}`),
    8,
  );
  const total = counted(sum(extra.map(({ time }) => time)), "time unit");
  return [
    `${who} is ${total} short by period ${extra.at(-1)!.period}${extra.length > 1 ? ` (${parts})` : ""}`,
  ];
}

/** With a limit on stock lifted, a model leaves out the plans that make parents only to be rid of components. */
const hasNoComponents = (_: number, plant: Plant): boolean => !usesFeature(plant, "components");

const moreTime: Remedy = {
  appliesTo: (plant) => !plant.discrete,
  loosen(problem: Problem, plant: Plant): Problem {
    const periods = range(plant.periods);
    const cost = periods.map((t) => TIME_PRICE * earlyPremium(t, plant));
    const limit = ampleTime(plant);
    const machines = plant.machines.map((machine, m) => ({
      ...problem.machines[m],
      capacity: periods.map((t) => timeAvailable(machine, t)),
      overtime: { limit, cost },
    }));
    return { ...problem, machines };
  },
  coversUpTo: (objective, plant) => objective / TIME_PRICE <= ampleTime(plant),
  describe(plan: BentPlan, plant: Plant): string | undefined {
    if (!breaks(plan, "capacity")) return undefined;
    const shortages = plant.machines.flatMap((machine, m) => {
      const lacking = plan.assessment.load[m].map(
        (load, t) => load.production + load.setup + load.changeover - timeAvailable(machine, t),
      );
      return timeShort(`machine ${machine.id}`, lacking, plant);
    });
    return `with more capacity: ${listed(shortages, 8)}`;
  },
};

const moreOfResources: Remedy = {
  appliesTo: (plant) => usesFeature(plant, "shared resources"),
  loosen(problem: Problem, plant: Plant): Problem {
    const time = ampleTime(plant);
    const resources = plant.resources.map(({ capacity, uses }, r) => {
      const ample =
        time * Math.max(1, ...uses.flatMap(({ changeover, production }) => [changeover, production]));
      return { ...problem.resources![r], capacity: capacity.map((stated) => stated + ample) };
    });
    return { ...problem, resources };
  },
  extend: withResourceExtensions,
  coversUpTo: (objective, plant) => objective <= ampleTime(plant),
  describe(plan: BentPlan, plant: Plant): string | undefined {
    if (!breaks(plan, "resource")) return undefined;
    const shortages = plant.resources.flatMap(({ id, capacity }, r) =>
      timeShort(
        `resource ${id}`,
        plan.assessment.resourceLoad[r].map((time, t) => time - capacity[t]),
        plant,
      ),
    );
    return `with more of what machines share: ${listed(shortages, 8)}`;
  },
};

/** A component cannot be given a backlog cost, nor can a product whose sales may be lost. */
function couldBeLate({ problem, products }: Plant, p: number): boolean {
  const { backlogCost, lostSaleCost } = problem.products[p];
  return backlogCost === undefined && lostSaleCost === undefined && billOf(products).usedIn[p].length === 0;
}

const laterDemand: Remedy = {
  appliesTo: (plant) => plant.products.some((_, p) => couldBeLate(plant, p)),
  loosen: (problem, plant) => ({
    ...problem,
    products: problem.products.map((product, p) =>
      couldBeLate(plant, p) ? { ...product, backlogCost: 1 } : product,
    ),
  }),
  describe({ assessment }: BentPlan, plant: Plant): string | undefined {
    const late = plant.products.flatMap(({ id }, p) => {
      const net = assessment.netStock[p];
      const periods = plant.periodIds.filter((_, t) => net[t] < -NOISE);
      if (!couldBeLate(plant, p) || periods.length === 0) return [];
      const units = formatNumber(roundedUp(-Math.min(...net)));
      return periods.length > 1
        ? `product ${id} is up to ${units} short in periods ${listed(periods)}`
        : `product ${id} is ${units} short in period ${periods[0]}`;
    });
    if (late.length === 0) return undefined;
    return `if demand may be late (give it a backlog cost): ${listed(late, 6)}`;
  },
};

const fewerOrders: Remedy = {
  appliesTo: (plant) => plant.orders.some((order) => order.required),
  loosen: (problem) => ({
    ...problem,
    orders: problem.orders?.map((order) => ({ ...order, required: false, revenue: order.required ? 1 : 0 })),
  }),
  describe({ decisions }: BentPlan, plant: Plant): string | undefined {
    const delivered = new Set(decisions.deliveries.map(({ order }) => order));
    const declined = plant.orders
      .filter(({ id, required }) => required && !delivered.has(id))
      .map(({ id }) => id);
    if (declined.length === 0) return undefined;
    return `without the required ${declined.length > 1 ? "orders" : "order"} ${listed(declined, 12)}`;
  },
};

const moreRoom: Remedy = {
  appliesTo: (plant) => usesFeature(plant, "a warehouse limit"),
  loosen: (problem) => ({ ...problem, warehouseCapacity: undefined }),
  extend: withWarehouseExtension,
  coversUpTo: hasNoComponents,
  describe(plan: BentPlan, plant: Plant): string | undefined {
    if (!breaks(plan, "warehouse")) return undefined;
    const excess = plan.assessment.stored.map((units, t) => units - plant.warehouseCapacity[t]);
    const most = Math.max(...excess);
    const period = plant.periodIds[excess.indexOf(most)];
    return `with room for ${formatNumber(roundedUp(most))} more in the warehouse, which is most over in period ${period}`;
  },
};

const largerStocks: Remedy = {
  appliesTo: (plant) => usesFeature(plant, "a largest stock"),
  loosen: (problem) => ({
    ...problem,
    products: problem.products.map((product) => ({ ...product, maxStock: undefined })),
  }),
  extend: withStockExtensions,
  coversUpTo: hasNoComponents,
  describe(plan: BentPlan, plant: Plant): string | undefined {
    if (!breaks(plan, "largest-stock")) return undefined;
    const raised = plant.products.flatMap(({ id, maxStock }, p) => {
      const excess = plan.assessment.netStock[p].map((net, t) => net - maxStock[t]);
      const most = Math.max(...excess);
      if (most <= NOISE) return [];
      return `${formatNumber(roundedUp(most))} more of ${id} (most over in period ${plant.periodIds[excess.indexOf(most)]})`;
    });
    return `if the largest stock allows ${listed(raised, 8)}`;
  },
};

export const REMEDIES: readonly Remedy[] = [
  moreTime,
  moreOfResources,
  ...MORE_RECEIPTS,
  laterDemand,
  fewerOrders,
  moreRoom,
  largerStocks,
];
