import {
  CLEAN,
  type Encoding,
  limitMachineTime,
  ModelBuilder,
  type Plant,
  type ScheduledLot,
  type Term,
} from "@lotsmith/core";
import { followPeriods } from "../modelling/follow-periods.ts";
import { lotOf, type LotSize, Production, timeToMake } from "../modelling/production.ts";

/**
 * The best quantities and deliveries for lots that run in the order given; their own quantities are ignored.
 * A product may have one lot for each machine and period. Undefined if that order takes a forbidden changeover.
 */
export function buildFixedSequences(plant: Plant, lots: ScheduledLot[]): Encoding | undefined {
  const builder = new ModelBuilder();
  const production = new Production(builder, plant);
  const always = builder.continuous({ kind: "one" }, { lower: 1, upper: 1 });
  const sizes: LotSize[] = [];
  followPeriods(plant, { lots, deliveries: [] }, ({ machine, period, ...run }) => {
    const { routeOf, changeoverTime, changeoverCost } = plant.machines[machine];
    const used: Term[] = [];
    let { setup } = run;
    for (const { product } of run.lots) {
      const size = production.addLot({ machine, period, product });
      const route = routeOf[product];
      const [time, cost] =
        setup === CLEAN ? [0, 0] : [changeoverTime[setup][route], changeoverCost[setup][route]];
      if (route !== setup) production.requireMinimum(size, [[always, 1]]);
      used.push(timeToMake(size), [always, time + size.route.setupTime]);
      builder.offset += cost + size.route.setupCost;
      sizes.push(size);
      setup = route;
    }
    limitMachineTime(builder, plant, { machine, period }, used);
    return setup;
  });
  if (builder.offset === Infinity) return undefined;
  const balance = production.balance();
  return {
    model: builder.build(),
    decode: (values) => ({
      lots: sizes.map((size) => lotOf(size, values)),
      deliveries: balance.decodeDeliveries(values),
    }),
  };
}
