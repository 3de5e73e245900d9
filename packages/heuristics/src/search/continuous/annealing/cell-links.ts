import { CLEAN, lotsToHold, type Owed, type Plant, type PlantMachine } from "@lotsmith/core";
import type { Journal, Tracked } from "../sizing/journal.ts";
import type { CellRows } from "../sizing/link-rows.ts";
import type { SparseVector } from "../sizing/sparse-vector.ts";
import type { CellTally } from "./cell-tally.ts";
import type { LotSizer } from "./lot-sizer.ts";

const NO_ARC = -1;

/** Tells the sizing program what a cell's lots mean for crews, for runs and changeovers across periods, and for largest lots. */
export class CellLinks {
  readonly #plant: Plant;
  readonly #sizer: LotSizer;
  /** By cell: the time that its crews were charged for, and the arc on which it takes over a run. */
  readonly #crewTime: Tracked;
  readonly #owedArc: Tracked;
  /** By machine. */
  readonly #longestChangeover: number[];

  constructor(plant: Plant, sizer: LotSizer, journal: Journal) {
    const { length } = sizer.model.links.cells;
    [this.#plant, this.#sizer] = [plant, sizer];
    this.#crewTime = journal.track(length);
    this.#owedArc = journal.track(new Float64Array(length).fill(NO_ARC));
    this.#longestChangeover = plant.machines.map(({ spans, startUpTime, changeoverTime }) =>
      spans ? [startUpTime, ...changeoverTime].reduce((most, row) => Math.max(most, ...row), 0) : 0,
    );
  }

  /** `closed` are the routes that the cell no longer makes. */
  update(cell: number, opening: number, tally: CellTally, closed: SparseVector): void {
    const rows = this.#sizer.model.links.cells[cell];
    if (!rows) return;
    const m = (cell / this.#plant.periods) | 0;
    const machine = this.#plant.machines[m];
    this.#chargeCrews(
      cell,
      rows,
      tally.changingTime + (opening === CLEAN && tally.lots > 0 ? machine.changeoverDone : 0),
    );
    if (machine.spans) this.#cross(cell, m, rows, opening, tally);
    if (rows.runs.size + rows.repeats.size === 0) return;
    for (let at = 0; at < closed.count; at++)
      this.#updateRoute(machine, rows, closed.indices[at], opening, tally);
    for (let at = 0; at < tally.open.count; at++)
      this.#updateRoute(machine, rows, tally.open.indices[at], opening, tally);
    if (opening !== CLEAN) this.#updateRoute(machine, rows, opening, opening, tally);
    if (rows.lotLimit !== undefined)
      this.#sizer.simplex.setRightSide(
        rows.lotLimit,
        Math.max(0, machine.maxLots - tally.lots - Number(tally.goesOnFreely)),
      );
  }

  /** For a cell of a machine that spans periods. */
  owed(cell: number, opening: number): Owed {
    const { periods, machines } = this.#plant;
    const { routes, runOwed } = machines[(cell / periods) | 0];
    const { simplex, model } = this.#sizer;
    const into = (at: number): number => simplex.flow.values[this.#owedArc.values[at]] ?? 0;
    const runs = model.links.cells[cell + 1]?.runs ?? [];
    const [closing] = [...runs].find(([, run]) => run.owed === this.#owedArc.values[cell + 1]) ?? [];
    const units = (route: number | undefined): number =>
      model.productScale[routes[route ?? CLEAN]?.product] ?? 0;
    return {
      before: cell % periods === 0 ? runOwed : into(cell) * units(opening),
      after: into(cell + 1) * units(closing),
    };
  }

  #chargeCrews(cell: number, { crews }: CellRows, time: number): void {
    const { simplex } = this.#sizer;
    const more = time - this.#crewTime.values[cell];
    if (more === 0) return;
    this.#crewTime.set(cell, time);
    for (const { row, changeover } of crews)
      simplex.setRightSide(row, simplex.rightSide.values[row] - more * changeover);
  }

  #cross(cell: number, m: number, { ahead, runs }: CellRows, opening: number, tally: CellTally): void {
    if (!ahead) return;
    const { simplex, model } = this.#sizer;
    const isIdle = tally.lots === 0 && !tally.goesOn;
    simplex.setBounds(ahead.done, 0, tally.timeAhead / model.timeScale[m]);
    simplex.setBounds(ahead.passed, 0, isIdle ? this.#longestChangeover[m] / model.timeScale[m] : 0);
    const [held, arc] = [
      this.#owedArc.values[cell],
      (isIdle || tally.goesOn ? runs.get(opening)?.owed : undefined) ?? NO_ARC,
    ];
    if (arc === held) return;
    this.#owedArc.set(cell, arc);
    if (held !== NO_ARC) simplex.setBounds(held, 0, 0);
    if (arc === NO_ARC) return;
    const { minLot, product } = this.#plant.machines[m].routes[opening];
    simplex.setBounds(arc, 0, minLot / model.productScale[product]);
  }

  #updateRoute(
    machine: PlantMachine,
    { runs, repeats }: CellRows,
    route: number,
    opening: number,
    tally: CellTally,
  ): void {
    const { simplex, model } = this.#sizer;
    const { product, minLot, maxLot } = machine.routes[route];
    const [run, more, scale] = [runs.get(route), repeats.get(route), model.productScale[product]];
    const owedAtStart = route === opening && run?.owed === undefined ? machine.runOwed : 0;
    if (run) simplex.setRightSide(run.row, (owedAtStart + minLot * tally.entries[route]) / scale);
    if (!more) return;
    const visits = tally.entries[route] + Number(route === opening && tally.goesOn);
    // Runs of one product cannot share their lots, so where there are several, each is given enough for a whole one.
    const least = visits > 1 ? visits * (lotsToHold(minLot, maxLot) - 1) : 0;
    simplex.setRightSide(more.row, (visits * maxLot) / scale);
    this.#sizer.allow(more.arc, least, visits > 0);
  }
}
