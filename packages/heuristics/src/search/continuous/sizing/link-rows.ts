import { hasRepeats, lotsToHold, mostThatFits, paysForRepeats } from "@lotsmith/core";
import { type Layout, type Penalties, powerOfTwoNear } from "./layout.ts";
import { type ArcList, GROUND } from "./network.ts";

/** A resource's row for a period, and what a unit of one machine's time takes of it as a flow. */
export interface Crew {
  row: number;
  changeover: number;
  production: number;
}

/** What ties one cell to a crew, to the periods around it, and to its number of lots. */
export interface CellRows {
  crews: Crew[];
  /** Arcs for the time of its first changeover that is spent earlier, and for such time that it passes on while idle. */
  ahead?: { done: number; passed: number };
  /** By route: the row of its minimum run, and the arc for what it is owed from the period before. */
  runs: Map<number, { row: number; owed?: number }>;
  /** By route: the arc that counts further lots, and the row that keeps the quantity within them all. */
  repeats: Map<number, { arc: number; row: number }>;
  /** The row that keeps those further lots within the machine's limit. */
  lotLimit?: number;
}

/** Adds the rows of rules 12, 14 and 15. Call it just after the make arcs, so that the arcs of `repeats` follow those. */
export class LinkRows {
  /** By cell; none for a machine that these rules leave alone. */
  readonly cells: (CellRows | undefined)[];
  /** Arcs before this one are made in whole batches, or count whole lots. */
  readonly firstFreeArc: number;
  readonly #layout: Layout;

  constructor(layout: Layout, arcs: ArcList, penalties: Penalties) {
    const { machines, periodIds, resources } = layout.plant;
    const crewed = new Set(resources.flatMap(({ uses }) => uses.map((use) => use.machine)));
    this.#layout = layout;
    this.cells = machines.flatMap((machine, m) => {
      const isLinked = crewed.has(m) || machine.spans || hasRepeats(machine);
      return periodIds.map((): CellRows | undefined =>
        isLinked ? { crews: [], runs: new Map(), repeats: new Map() } : undefined,
      );
    });
    this.#eachCell((m, period, cell) => this.#addRepeatArcs(arcs, m, period, cell));
    this.firstFreeArc = arcs.length;
    this.#addCrews(arcs, penalties.overwork);
    this.#eachCell((m, period, cell) => {
      this.#limitRepeats(arcs, m, period, cell, penalties);
      this.#chargeCrews(arcs, m, period, cell);
      if (machines[m].spans) this.#addRuns(arcs, m, period, cell, penalties.shortage);
    });
    machines.forEach(({ spans }, m) => spans && this.#addTimeAhead(arcs, m));
  }

  #eachCell(add: (machine: number, period: number, cell: CellRows) => void): void {
    const { periods } = this.#layout.plant;
    this.cells.forEach((cell, k) => cell && add(Math.floor(k / periods), k % periods, cell));
  }

  #addRepeatArcs(arcs: ArcList, m: number, period: number, { repeats }: CellRows): void {
    const layout = this.#layout;
    const machine = layout.plant.machines[m];
    machine.routes.forEach((terms, route) => {
      if (
        !paysForRepeats(machine, terms) ||
        lotsToHold(Math.max(terms.pinned[period], mostThatFits(machine, period, route)), terms.maxLot) ===
          1 ||
        terms.maxLot === 0
      )
        return;
      const arc = arcs.add(terms.setupCost, 0, GROUND, 0);
      arcs.join(arc, layout.timeNode(m, period), terms.setupTime / layout.timeScale[m]);
      repeats.set(route, { arc, row: GROUND });
    });
  }

  #limitRepeats(arcs: ArcList, m: number, period: number, cell: CellRows, { shortage }: Penalties): void {
    const { plant, productScale } = this.#layout;
    const { routes, maxLots } = plant.machines[m];
    if (maxLots < Infinity && cell.repeats.size > 0) {
      cell.lotLimit = arcs.addLimit(1);
      const dearestLot = Math.max(
        ...Array.from(cell.repeats.keys(), (route) => shortage[routes[route].product] * routes[route].maxLot),
      );
      arcs.addPenalty(2 * dearestLot, cell.lotLimit, -1);
    }
    for (const [route, repeats] of cell.repeats) {
      const { product, maxLot } = routes[route];
      repeats.row = arcs.addLimit(1);
      arcs.join(this.#layout.makeArcs(m, period) + route, repeats.row, 1);
      arcs.join(repeats.arc, repeats.row, -maxLot / productScale[product]);
      if (cell.lotLimit !== undefined) arcs.join(repeats.arc, cell.lotLimit, 1);
    }
  }

  #addCrews(arcs: ArcList, overwork: number[]): void {
    const { resources, periods } = this.#layout.plant;
    resources.forEach(({ capacity, uses }, resource) => {
      const scale = powerOfTwoNear(Math.max(...capacity));
      capacity.forEach((time, period) => {
        const row = arcs.addLimit(1, time / scale);
        arcs.addPenalty(overwork[resource] * scale, row, -1);
        for (const { machine, changeover, production } of uses)
          this.cells[machine * periods + period]!.crews.push({
            row,
            changeover: changeover / scale,
            production: production / scale,
          });
      });
    });
  }

  #chargeCrews(arcs: ArcList, m: number, period: number, { crews, repeats }: CellRows): void {
    const { plant, productScale } = this.#layout;
    for (const { row, changeover, production } of crews) {
      plant.machines[m].routes.forEach(({ product, unitTime, setupTime }, route) => {
        arcs.join(
          this.#layout.makeArcs(m, period) + route,
          row,
          production * unitTime * productScale[product],
        );
        if (repeats.has(route)) arcs.join(repeats.get(route)!.arc, row, changeover * setupTime);
      });
    }
  }

  /** What a period makes and leaves owing covers what it was owed, and the minimum of each run that it begins. */
  #addRuns(arcs: ArcList, m: number, period: number, { runs }: CellRows, shortage: number[]): void {
    const { plant, productScale } = this.#layout;
    const before = period > 0 ? this.cells[m * plant.periods + period - 1]!.runs : undefined;
    plant.machines[m].routes.forEach(({ product, minLot }, route) => {
      if (minLot === 0) return;
      const row = arcs.addLimit(-1);
      arcs.join(this.#layout.makeArcs(m, period) + route, row, 1);
      arcs.addPenalty(shortage[product] * productScale[product], row, 1);
      runs.set(route, { row, owed: before && arcs.add(0, 0, before.get(route)!.row, 1, row, -1) });
    });
  }

  /** Between two periods, a node for the time spent so far on the next lot's changeover. */
  #addTimeAhead(arcs: ArcList, m: number): void {
    const layout = this.#layout;
    const { periods } = layout.plant;
    for (let period = periods - 1, next = GROUND; period > 0; period--) {
      const node = arcs.addLimit(1);
      arcs.add(0, Infinity, layout.timeNode(m, period - 1), 1, node, -1);
      const done = arcs.add(0, 0, node, 1, layout.timeNode(m, period), -1);
      this.cells[m * periods + period]!.ahead = { done, passed: arcs.add(0, 0, node, 1, next, -1) };
      next = node;
    }
  }
}
