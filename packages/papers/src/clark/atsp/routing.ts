import { CLEAN, type PlantMachine, type ScheduledLot } from "@lotsmith/core";
import type { PeriodRun } from "../../shared/modelling/follow-periods.ts";
import { lotOf } from "../../shared/modelling/production.ts";
import type { PeriodGraph } from "./period-graph.ts";

/** What a solution does on one machine in one period. */
export interface Routing {
  machine: number;
  period: number;
  /** The lots that follow on from the setup that the period starts with. */
  sequence: ScheduledLot[];
  /** Closed rounds of lots that the sequence never reaches. */
  subtours: ScheduledLot[][];
}

export function readRouting({ cell, visits, arcs }: PeriodGraph, values: ArrayLike<number>): Routing {
  const isOn = (column: number | undefined): boolean => column !== undefined && values[column] > 0.5;
  const next = new Map(arcs.filter(({ column }) => isOn(column)).map(({ from, to }) => [from, to]));
  const lotsAfter = (route: number): ScheduledLot[] => {
    const lots: ScheduledLot[] = [];
    for (let at = route, to; (to = next.get(at)) !== undefined; at = to) {
      next.delete(at);
      lots.push(lotOf(visits[to].size, values));
    }
    return lots;
  };
  const carried = visits.find(({ startsHere }) => isOn(startsHere));
  const sequence = lotsAfter(carried ? visits.indexOf(carried) : CLEAN);
  if (carried && isOn(carried.listed)) sequence.unshift(lotOf(carried.size, values));
  const subtours: ScheduledLot[][] = [];
  for (const route of next.keys()) subtours.push(lotsAfter(route));
  return { ...cell, sequence, subtours };
}

/** Writes one period's lots into `start`. Returns the setup they leave, or undefined if the model cannot hold them. */
export function writeRouting(
  { visits, arcs }: PeriodGraph,
  { routeOf }: PlantMachine,
  run: PeriodRun,
  start: Float64Array,
): number | undefined {
  for (const { column } of arcs) start[column] = 0;
  for (const { size, listed, endsHere } of visits) start[size.column] = start[listed] = start[endsHere] = 0;
  let { setup } = run;
  const visited = new Set([setup]);
  for (const { product, quantity } of run.lots) {
    const route = routeOf[product];
    const { size, listed, arcsIn } = visits[route];
    if (route !== setup) {
      const arc = arcsIn.find(({ from }) => from === setup);
      if (!arc || visited.has(route)) return undefined;
      start[arc.column] = 1;
    }
    start[listed] = 1;
    start[size.column] += quantity / size.unit;
    visited.add(route);
    setup = route;
  }
  if (setup !== CLEAN) start[visits[setup].endsHere] = 1;
  return setup;
}
