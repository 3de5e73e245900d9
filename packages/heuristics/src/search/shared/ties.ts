import { type Model, type Plant, type PlantMachine } from "@lotsmith/core";

/** What tells plans of equal cost apart: their changeover time, plus a little for each lot. */
export interface TieWeights {
  /** Small enough that a lot counts only between plans of equal changeover time. */
  perLot: number;
  /** The mean of the changeovers that take any time. */
  usualTime: number;
  /** Whether cost leaves changeover time open: some take time and are free, or cost the same and differ in time. */
  timeIsOpen: boolean;
  /** That, or some lots cost nothing at all. */
  areCommon: boolean;
}

/** A lot's weight, as a share of the quickest changeover. */
const LOT_SHARE = 1e-3;
/** In a model: the share by which a plan may be dearer and still count as equal. */
const COST_SLACK = 1e-10;

const cache = new WeakMap<Plant, TieWeights>();

/** With no more different costs than this, many sequences add up to the same. */
const FEW_COSTS = 8;

function hasFreeChangeover({ changeoverCost, changeoverTime, routes }: PlantMachine, leastTime = 0): boolean {
  return changeoverCost.some((row, from) =>
    row.some(
      (cost, to) =>
        from !== to && cost === 0 && !routes[to]?.setupCost && changeoverTime[from][to] >= leastTime,
    ),
  );
}

function leavesTimeOpen(machine: PlantMachine): boolean {
  if (hasFreeChangeover(machine, Number.MIN_VALUE)) return true;
  const { changeoverCost, changeoverTime } = machine;
  const timeOfCost = new Map<number, number>();
  let differInTime = false;
  for (const [from, row] of changeoverCost.entries()) {
    for (let to = 0; to < row.length; to++) {
      if (from === to || row[to] === Infinity) continue;
      differInTime ||= changeoverTime[from][to] !== (timeOfCost.get(row[to]) ?? changeoverTime[from][to]);
      if (timeOfCost.size <= FEW_COSTS) timeOfCost.set(row[to], changeoverTime[from][to]);
    }
  }
  return differInTime && timeOfCost.size <= FEW_COSTS;
}

export function tieWeights(plant: Plant): TieWeights {
  if (!cache.has(plant)) {
    let [count, total, least] = [0, 0, Infinity];
    for (const { changeoverTime } of plant.machines)
      for (const row of changeoverTime)
        for (const time of row)
          if (time > 0) [count, total, least] = [count + 1, total + time, Math.min(least, time)];
    const timeIsOpen = plant.machines.some(leavesTimeOpen);
    cache.set(plant, {
      perLot: count > 0 ? LOT_SHARE * least : 1,
      usualTime: count > 0 ? total / count : 1,
      timeIsOpen,
      areCommon: timeIsOpen || plant.machines.some((machine) => hasFreeChangeover(machine)),
    });
  }
  return cache.get(plant)!;
}

/** The model's plans that cost no more than `objective`, with the tie weights for an objective. */
export function amongEquals(plant: Plant, model: Model, objective: number): Model {
  const { columns, rows } = model;
  const { kinds, kind, machine, from, product } = columns.tags!;
  const { perLot } = tieWeights(plant);
  const weightOf = (column: number): number => {
    if (["continue", "repeats"].includes(kinds[kind[column]])) return perLot;
    if (kinds[kind[column]] !== "changeover") return 0;
    const { changeoverTime, startUpTime, routeOf } = plant.machines[machine[column]];
    return perLot + ((changeoverTime[routeOf[from[column]]] ?? startUpTime)[routeOf[product[column]]] ?? 0);
  };
  const priced = [...columns.cost.keys()].filter((column) => columns.cost[column] !== 0);
  const most = objective - model.offset + COST_SLACK * (1 + Math.abs(objective));
  return {
    ...model,
    offset: 0,
    columns: { ...columns, cost: columns.cost.map((_, column) => weightOf(column)) },
    rows: {
      lower: Float64Array.from([...rows.lower, -Infinity]),
      upper: Float64Array.from([...rows.upper, most]),
      start: Int32Array.from([...rows.start, rows.column.length + priced.length]),
      column: Int32Array.from([...rows.column, ...priced]),
      value: Float64Array.from([...rows.value, ...priced.map((column) => columns.cost[column])]),
    },
  };
}
