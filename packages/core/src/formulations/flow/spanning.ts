// Rule 14: runs and changeovers across a period's end.
import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import type { PlantMachine } from "../../problem/plant.ts";
import { lotsToHold } from "../parts/repeats.ts";
import {
  type ArcColumn,
  type FlowChoice,
  type PeriodFlow,
  present,
  type SpanColumns,
} from "./flow-columns.ts";
import { AHEAD, changeoverOf } from "./period-graph.ts";

/** The setups that the period starts with: those carried in, unless a changeover has begun to leave them. */
export function setupsKept(
  builder: ModelBuilder,
  machine: PlantMachine,
  before: PeriodFlow,
  arcs: ArcColumn[],
): Map<number, number> {
  const where = { machine: before.graph.machine, period: before.graph.period + 1 };
  const ahead = arcs.filter(({ from }) => from === AHEAD);
  return new Map(
    Array.from(before.end, ([route, carried]) => {
      const leaving = ahead.filter(({ origin }) => origin === route).map((arc) => arc.column);
      if (leaving.length === 0) return [route, carried];
      const tag = { kind: "keep", ...where, product: machine.routes[route]?.product };
      const kept = builder.binary(tag);
      builder.equal(tag, [...sumOf([kept, ...leaving]), [carried, -1]], 0);
      return [route, kept];
    }),
  );
}

/** A column that is 0 if the period has any lot. */
function addIdle(builder: ModelBuilder, { graph: { machine, period }, choices }: PeriodFlow): number {
  const idle = builder.continuous({ kind: "idle", machine, period }, { upper: 1 });
  for (const { place, setup, carried, continued } of choices)
    builder.atMost(
      { kind: "idleWithoutLots", ...place },
      [...sumOf([idle, setup, ...present(continued)]), ...sumOf(present(carried), -1)],
      1,
    );
  return idle;
}

/** Time spent ahead goes to the period's first changeover, or through an idle period to a later one. */
function addTimeAhead(
  builder: ModelBuilder,
  machine: PlantMachine,
  flow: PeriodFlow,
  idle: number,
  earlier: number[],
): { begun: number[]; used: Term[] } {
  const where = { machine: flow.graph.machine, period: flow.graph.period };
  const spent = builder.continuous({ kind: "spentAhead", ...where });
  if (earlier.length === 0) return { begun: [spent], used: [[spent, 1]] };
  const [done, passed] = ["doneAhead", "passedOn"].map((kind) => builder.continuous({ kind, ...where }));
  const longest = [machine.startUpTime, ...machine.changeoverTime].reduce(
    (most, row) => Math.max(most, ...row),
    0,
  );
  const crossing = flow.arcs
    .filter(({ from }) => from === AHEAD)
    .map((arc): Term => [arc.column, -changeoverOf(machine, arc).time]);
  builder.atMost({ kind: "aheadIfSpent", ...where }, [...sumOf([done, passed]), ...sumOf(earlier, -1)], 0);
  builder.atMost({ kind: "aheadIfCrossing", ...where }, [[done, 1], ...crossing], 0);
  builder.atMost(
    { kind: "passIfIdle", ...where },
    [
      [passed, 1],
      [idle, -longest],
    ],
    0,
  );
  return {
    begun: [spent, passed],
    used: [
      [spent, 1],
      [done, -1],
    ],
  };
}

/** Where a minimum run takes several lots, each run needs its own: the one carried in, whole ones, and the one carried out. */
function giveEachRunItsLots(
  builder: ModelBuilder,
  machine: PlantMachine,
  choice: FlowChoice,
  [before, after]: number[][],
): void {
  const { place, route, entries, continued, repeats, mostEntries } = choice;
  const { minLot, maxLot } = machine.routes[route];
  const whole = lotsToHold(minLot, maxLot);
  if (repeats === undefined || whole === 1 || entries.length === 0) return;
  const entered = builder.binary({ kind: "entered", ...place });
  const [first, last] = ["lotsOfFirstRun", "lotsOfLastRun"].map((kind) =>
    builder.integer({ kind, ...place }, { upper: whole }),
  );
  const atLeast = (kind: string, terms: Term[], least = 0): number =>
    builder.atLeast({ kind, ...place }, terms, least);
  atLeast("enteredIfEntries", [[entered, mostEntries], ...sumOf(entries, -1)]);
  atLeast("entriesIfEntered", [...sumOf(entries), [entered, -1]]);
  atLeast("firstRunIfContinued", [[first, 1], ...sumOf(present(continued), -1)]);
  atLeast("firstRunEnds", [[first, maxLot], ...sumOf(before, -1), [entered, -minLot]], -minLot);
  atLeast("lastRunIfEntered", [
    [last, 1],
    [entered, -1],
  ]);
  atLeast("lastRunBegins", [[last, maxLot], ...sumOf(after), [entered, -minLot]]);
  atLeast("lotsOfRuns", [
    ...sumOf([repeats, ...present(continued)]),
    ...sumOf(entries, 1 - whole),
    [entered, whole],
    ...sumOf([first, last], -1),
  ]);
}

/** Adds what a period owes and is owed, in place of the minimum of each lot. Returns the time that it gains and gives. */
export function addSpanning(
  builder: ModelBuilder,
  machine: PlantMachine,
  flow: PeriodFlow,
  before: SpanColumns | undefined,
): Term[] {
  const { period } = flow.graph;
  const idle = addIdle(builder, flow);
  const { begun, used } = addTimeAhead(builder, machine, flow, idle, before?.begun ?? []);
  const span = {
    begun,
    owedBefore: before?.owedAfter ?? new Map<number, number>(),
    owedAfter: new Map<number, number>(),
  };
  for (const choice of flow.choices) {
    const { route, place, quantity, entries, continued } = choice;
    const { minLot } = machine.routes[route];
    if (minLot === 0) continue;
    if (period === 0 && route === machine.initialRoute && machine.runOwed > 0)
      span.owedBefore.set(
        route,
        builder.continuous(
          { kind: "owedAtStart", ...place },
          { lower: machine.runOwed, upper: machine.runOwed },
        ),
      );
    if (period + 1 < machine.capacity.length)
      span.owedAfter.set(route, builder.continuous({ kind: "owed", ...place }));
    const [owed, left] = [span.owedBefore, span.owedAfter].map((columns) => present(columns.get(route)));
    const owedOnlyIf = (kind: string, columns: number[], by: number[]): void => {
      if (columns.length > 0)
        builder.atMost({ kind, ...place }, [...sumOf(columns), ...sumOf(by, -minLot)], 0);
    };
    owedOnlyIf("oweIfCarried", left, present(flow.end.get(route)));
    owedOnlyIf("oweIfGoingOn", owed, [idle, ...present(continued)]);
    builder.atLeast(
      { kind: "minimumRun", ...place },
      [[quantity.column, quantity.unit], ...sumOf(left), ...sumOf(owed, -1), ...sumOf(entries, -minLot)],
      0,
    );
    giveEachRunItsLots(builder, machine, choice, [owed, left]);
  }
  flow.span = span;
  return used;
}
