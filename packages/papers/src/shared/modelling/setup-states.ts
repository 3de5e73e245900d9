import { CLEAN, type ModelBuilder, type PlantMachine, sumOf, type Tag, type Term } from "@lotsmith/core";

/** What a machine is set up for at one moment: a known route or `CLEAN`, or a column for each possibility. */
export type SetupState = number | Map<number, number>;

/** A column for going from one state to another. */
export interface Arc {
  from: number;
  to: number;
  column: number;
  time: number;
}

/** The state in which a period begins, given the one in which the period before it ended. */
export function stateAtStart(machine: PlantMachine, before: SetupState | undefined): SetupState {
  if (before === undefined) return machine.initialRoute;
  return machine.carryover ? before : CLEAN;
}

export function possibleStates(state: SetupState): number[] {
  return typeof state === "number" ? [state] : [...state.keys()];
}

/** Adds `terms` = 1 if the machine is in the state `route`, and 0 if not. */
export function equalsState(
  builder: ModelBuilder,
  tag: Tag,
  terms: Term[],
  state: SetupState,
  route: number,
): void {
  if (typeof state === "number") builder.equal(tag, terms, Number(state === route));
  else builder.equal(tag, [...terms, ...sumOf(state.has(route) ? [state.get(route)!] : [], -1)], 0);
}

export function stateIn(state: SetupState, values: ArrayLike<number>): number {
  if (typeof state === "number") return state;
  return [...state].reduce((best, next) => (values[next[1]] > values[best[1]] ? next : best))[0];
}

/** Undefined where the changeover is forbidden. Leaving the clean state is free, and nothing leads back to it. */
export function changeoverBetween(
  machine: PlantMachine,
  from: number,
  to: number,
): { time: number; cost: number } | undefined {
  if (from === CLEAN) return { time: 0, cost: 0 };
  if (to === CLEAN || machine.changeoverCost[from][to] === Infinity) return undefined;
  return { time: machine.changeoverTime[from][to], cost: machine.changeoverCost[from][to] };
}

/** The product of a state, for tags. The clean state has none. */
export function productOf(machine: PlantMachine, state: number): number | undefined {
  return machine.routes[state]?.product;
}

/** The columns of the arcs, by the state at one of their ends. */
export function arcsBy(arcs: Arc[], end: "from" | "to"): (state: number) => number[] {
  const columns = new Map<number, number[]>();
  for (const arc of arcs) {
    if (!columns.has(arc[end])) columns.set(arc[end], []);
    columns.get(arc[end])!.push(arc.column);
  }
  return (state) => columns.get(state) ?? [];
}
