import {
  choicesOf,
  type PeriodFlow,
  type PeriodGraph,
  type Plant,
  type Schedule,
  walksOf,
} from "@lotsmith/core";

type Arc = PeriodGraph["arcs"][number];

/** What a plan or a relaxation does on one machine in one period, without the quantities. */
interface CellOutline {
  /** The routes that are set up in full, and those that are at least in part. */
  whole: number[];
  touched: number[];
  arcs: Arc[];
}

/** As `[machine][period]`. */
export type Outline = CellOutline[][];

const NEGLIGIBLE = 1e-3;

/** Whether an outline and a walk along `routes` disagree about a route. */
export type Difference = (outline: CellOutline, routes: number[], route: number) => boolean;

export const differsInSetup: Difference = ({ whole, touched }, routes, route) =>
  routes.includes(route) ? !whole.includes(route) : touched.includes(route);

export const differsInEntry: Difference = ({ arcs }, routes, route) =>
  arcs.some(({ from, to }) => to === route && routes[routes.indexOf(route, 1) - 1] !== from);

export function outlineOfPlan(plant: Plant, schedule: Schedule): Outline {
  return walksOf(plant, schedule).map((walks) =>
    walks.map(({ routes }) => ({
      whole: routes,
      touched: routes,
      arcs: routes.slice(1).map((to, k) => ({ from: routes[k], to })),
    })),
  );
}

/** `flows` are those of the whole plant's model. */
export function outlineOfRelaxation(plant: Plant, flows: PeriodFlow[], values: Float64Array): Outline {
  return plant.machines.map(({ routeOf }, machine) =>
    flows.slice(machine * plant.periods, (machine + 1) * plant.periods).map((flow) => {
      const setUpBeyond = (share: number): number[] =>
        choicesOf(flow)
          .filter(({ setup }) => values[setup] > share)
          .map(({ place }) => routeOf[place.product]);
      return {
        whole: setUpBeyond(1 - NEGLIGIBLE),
        touched: setUpBeyond(NEGLIGIBLE),
        arcs: flow.arcs
          .filter(({ column }) => values[column] > NEGLIGIBLE)
          .map(({ from, to }) => ({ from, to })),
      };
    }),
  );
}
