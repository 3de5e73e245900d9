import {
  CLEAN,
  limitMachineTime,
  type ModelBuilder,
  type Plant,
  type PlantMachine,
  sumOf,
  type Term,
} from "@lotsmith/core";
import { type LotSize, type Production, timeToMake } from "../../shared/modelling/production.ts";

const ONE = { lower: 1, upper: 1 };

export interface Arc {
  /** A route, or `CLEAN` for the paper's phantom family. */
  from: number;
  to: number;
  column: number;
}

/** One product on one machine in one period: a city of the salesman's problem. */
export interface Visit {
  size: LotSize;
  /** 1 when the product has a lot. */
  listed: number;
  /** z: 1 when the period starts set up for the product. Absent where it cannot. */
  startsHere?: number;
  /** The next period's z. */
  endsHere: number;
  arcsIn: Arc[];
  arcsOut: Arc[];
}

/** The columns of one machine in one period. */
export interface PeriodGraph {
  cell: { machine: number; period: number };
  /** By route. */
  visits: Visit[];
  arcs: Arc[];
  /** 1 when the machine is still clean at the end. Absent where it cannot start clean. */
  staysClean?: number;
}

export interface GraphContext {
  builder: ModelBuilder;
  plant: Plant;
  production: Production;
}

export function columnsOf(arcs: Arc[]): number[] {
  return arcs.map(({ column }) => column);
}

/** The setup a period is known to start with, or undefined where the period before decides it. */
function knownStart(machine: PlantMachine, period: number): number | undefined {
  if (period === 0) return machine.initialRoute;
  return machine.carryover ? undefined : CLEAN;
}

/** y, without (6) a product's arc to itself, (16) arcs to the phantom, or forbidden changeovers. */
function addArcs({ builder, plant }: GraphContext, cell: PeriodGraph["cell"], mayBeClean: boolean): Arc[] {
  const { routes, changeoverCost } = plant.machines[cell.machine];
  return routes.flatMap(({ product }, to) => {
    const arcs = routes.flatMap((previous, from) => {
      const cost = changeoverCost[from][to];
      if (from === to || cost === Infinity) return [];
      const tag = { kind: "changeover", ...cell, from: previous.product, product };
      return [{ from, to, column: builder.binary(tag, { cost }) }];
    });
    if (mayBeClean)
      arcs.push({ from: CLEAN, to, column: builder.binary({ kind: "first", ...cell, product }) });
    return arcs;
  });
}

function addColumns(context: GraphContext, cell: PeriodGraph["cell"], before?: PeriodGraph): PeriodGraph {
  const { builder, plant, production } = context;
  const machine = plant.machines[cell.machine];
  const start = knownStart(machine, cell.period);
  const mayBeClean = start === undefined ? before?.staysClean !== undefined : start === CLEAN;
  const arcs = addArcs(context, cell, mayBeClean);
  const visits = machine.routes.map(({ product, setupCost }, route): Visit => {
    const place = { ...cell, product };
    const carried = start === undefined ? before?.visits[route].endsHere : undefined;
    return {
      size: production.addLot(place),
      listed: builder.binary({ kind: "setup", ...place }, { cost: setupCost }),
      startsHere: start === route ? builder.continuous({ kind: "initial", ...place }, ONE) : carried,
      endsHere: builder.binary({ kind: "last", ...place }),
      arcsIn: [],
      arcsOut: [],
    };
  });
  for (const arc of arcs) {
    visits[arc.to].arcsIn.push(arc);
    if (arc.from !== CLEAN) visits[arc.from].arcsOut.push(arc);
  }
  const staysClean = mayBeClean ? builder.continuous({ kind: "clean", ...cell }, { upper: 1 }) : undefined;
  return { cell, visits, arcs, staysClean };
}

/** (9) and (17) for the phantom: a clean machine starts with one product, or stays clean. */
function leaveCleanOnce({ builder }: GraphContext, graph: PeriodGraph, wasClean: number | undefined): void {
  if (graph.staysClean === undefined) return;
  const leaving = sumOf([...columnsOf(graph.arcs.filter(({ from }) => from === CLEAN)), graph.staysClean]);
  const tag = { kind: "leaveClean", ...graph.cell };
  if (wasClean === undefined) builder.equal(tag, leaving, 1);
  else builder.equal(tag, [...leaving, [wasClean, -1]], 0);
}

/** The product is the period's first setup, or is changed over to. */
function reached({ startsHere, arcsIn }: Visit): number[] {
  return startsHere === undefined ? columnsOf(arcsIn) : [startsHere, ...columnsOf(arcsIn)];
}

/** (8), (20), (21) and (23): a setup that is reached is left, or ends the period. */
function leaveEachSetup({ builder }: GraphContext, visit: Visit): void {
  const left = sumOf([...columnsOf(visit.arcsOut), visit.endsHere], -1);
  builder.equal({ kind: "setupFlow", ...visit.size.place }, [...sumOf(reached(visit)), ...left], 0);
}

/** (9) and (22): one visit at most, so no return to the product that the period started with. */
function visitOnce({ builder }: GraphContext, visit: Visit): void {
  builder.atMost({ kind: "visitOnce", ...visit.size.place }, sumOf(reached(visit)), 1);
}

/**
 * (7) and (24): changeovers must lead on from the setup that the period starts with. The paper demands one in
 * every period; here a machine may instead keep its setup, and then changes over to nothing at all.
 */
function changeOverFromStart({ builder }: GraphContext, { cell, visits, staysClean }: PeriodGraph): void {
  const kept = visits.flatMap(({ size, startsHere, arcsOut }) => {
    if (startsHere === undefined) return [];
    const keeps = builder.continuous({ kind: "keeps", ...size.place }, { upper: 1 });
    const leftOrKept = sumOf([...columnsOf(arcsOut), keeps]);
    builder.atLeast({ kind: "leaveStart", ...size.place }, [...leftOrKept, [startsHere, -1]], 0);
    return [keeps];
  });
  if (staysClean !== undefined) kept.push(staysClean);
  const unchanged = builder.continuous({ kind: "unchanged", ...cell }, { upper: 1 });
  builder.equal({ kind: "noChangeover", ...cell }, [...sumOf(kept), [unchanged, -1]], 0);
  for (const { size, arcsIn } of visits)
    builder.atMost({ kind: "followsStart", ...size.place }, sumOf([...columnsOf(arcsIn), unchanged]), 1);
}

/** A changeover always begins a lot; the setup carried in may be used for one. */
function listLot({ builder }: GraphContext, visit: Visit): void {
  const { place } = visit.size;
  const listed: Term = [visit.listed, 1];
  builder.atLeast({ kind: "newLot", ...place }, [listed, ...sumOf(columnsOf(visit.arcsIn), -1)], 0);
  builder.atMost({ kind: "lotOnSetup", ...place }, [listed, ...sumOf(reached(visit), -1)], 0);
}

/** (4) and (18), (5) and (19). */
function sizeLot({ production }: GraphContext, visit: Visit): void {
  production.requireSetup(visit.size, [[visit.listed, 1]]);
  production.requireMinimum(visit.size, sumOf(columnsOf(visit.arcsIn)));
}

/** (3) and (12). */
function limitTime({ builder, plant }: GraphContext, { cell, visits, arcs }: PeriodGraph): void {
  const { changeoverTime } = plant.machines[cell.machine];
  limitMachineTime(builder, plant, cell, [
    ...visits.flatMap(({ size, listed }): Term[] => [timeToMake(size), [listed, size.route.setupTime]]),
    ...arcs.map(({ from, to, column }): Term => [column, from === CLEAN ? 0 : changeoverTime[from][to]]),
  ]);
}

/** One machine and period of AtspAnifeed, or of AtspCarryover, without the subtour rows. */
export function addPeriodGraph(
  context: GraphContext,
  cell: PeriodGraph["cell"],
  before?: PeriodGraph,
): PeriodGraph {
  const graph = addColumns(context, cell, before);
  leaveCleanOnce(
    context,
    graph,
    context.plant.machines[cell.machine].carryover ? before?.staysClean : undefined,
  );
  for (const visit of graph.visits) {
    leaveEachSetup(context, visit);
    visitOnce(context, visit);
    listLot(context, visit);
    sizeLot(context, visit);
  }
  changeOverFromStart(context, graph);
  limitTime(context, graph);
  context.production.limitLotCount(
    cell,
    graph.visits.map(({ listed }) => listed),
  );
  return graph;
}
