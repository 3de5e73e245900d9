import {
  closeFlowModel,
  type DiscreteEncoding,
  buildDiscreteModel,
  type Encoding,
  type ModelBuilder,
  openFlowModel,
  type PeriodFlow,
  type Plant,
} from "@lotsmith/core";

export const hasAnchor = (plant: Plant): boolean => plant.costOfLosingAll !== undefined;

/**
 * Adds the cost of change to a flow model: a choice is gained by making anything, and kept by being set up. The checker's
 * count differs only for a machine that stays set up and makes nothing.
 */
export function addChangeCosts(builder: ModelBuilder, plant: Plant, flows: PeriodFlow[]): void {
  for (const { place, quantity, setup } of flows.flatMap((flow) => flow.choices)) {
    const { routes, routeOf } = plant.machines[place.machine];
    const cost = routes[routeOf[place.product]].changeCost[place.period];
    if (cost < 0) builder.addCost(setup, cost);
    if (cost <= 0) continue;
    const gained = builder.binary({ kind: "gained", ...place }, { cost });
    builder.atMost(
      { kind: "makeIfGained", ...place },
      [
        [quantity.column, quantity.unit],
        [gained, -quantity.most],
      ],
      0,
    );
  }
}

/** The same for the discrete model, in place. */
export function withChangeCosts(plant: Plant, encoding: DiscreteEncoding): DiscreteEncoding {
  encoding.columns.forEach((byRoute, machine) =>
    byRoute.forEach((byPeriod, route) =>
      byPeriod.forEach(({ lot }, period) => {
        for (const column of lot)
          encoding.model.columns.cost[column] += plant.machines[machine].routes[route].changeCost[period];
      }),
    ),
  );
  return encoding;
}

/** The exact model with the cost of change. Its bound says nothing of the objective. */
export function anchoredEncoding(plant: Plant): Encoding {
  if (plant.discrete) return withChangeCosts(plant, buildDiscreteModel(plant));
  const open = openFlowModel(plant);
  addChangeCosts(open.builder, plant, open.flows);
  return closeFlowModel(plant, open);
}
