import { CLEAN, type Plant, range, sum } from "@lotsmith/core";
import { BOUND_WORK, JOINT_PROGRAM } from "../../tuning/bound.ts";
import { type Lattice, stepsIn } from "./lattice.ts";
import { type Passage, passagesFrom } from "./passages.ts";
import { around, AXES, type Box, cellsIn, Sheet } from "./sheet.ts";

/** The states with the same setups and the same steps made in all. The last product has what the sheet's axes leave of those. */
export interface Layer {
  setups: number[];
  total: number;
  sheet: Sheet;
}

/** One way into a layer, and the box that it reaches. */
interface Arrival extends Box {
  from: Sheet;
  passage: Passage;
  steps: number;
}

/** Takes states through one machine's period, in which it uses all of its time. */
export class Workshop {
  /** In the units of `Meter`. */
  steps = 0;
  readonly plant: Plant;
  readonly lattice: Lattice;
  /** As `[machine][period]`. */
  readonly mostSteps: number[][];
  readonly #last: number;
  /** By machine, and by the setup that it starts with. */
  readonly #passages: Map<number, Passage[]>[];
  #space = new Float64Array(0);

  constructor(plant: Plant, lattice: Lattice) {
    [this.plant, this.lattice, this.#last] = [plant, lattice, plant.products.length - 1];
    this.#passages = plant.machines.map(
      (machine) => new Map([CLEAN, ...machine.routes.keys()].map((at) => [at, passagesFrom(machine, at)])),
    );
    this.mostSteps = this.#passages.map((byStart, machine) =>
      range(plant.periods).map((period) =>
        Math.max(
          ...[...byStart.keys()].flatMap((at) => this.options(machine, period, at)).map(({ steps }) => steps),
        ),
      ),
    );
  }

  /** The passages that fit the period, with the steps that each has time for. */
  options(machine: number, period: number, start: number): { passage: Passage; steps: number }[] {
    const [own, stepTime] = [this.plant.machines[machine], this.lattice.stepTime[machine]];
    return this.#passages[machine]
      .get(start)!
      .map((passage) => ({ passage, steps: stepsIn(own, period, passage, stepTime) }))
      .filter(({ steps }) => steps >= 0);
  }

  /** Undefined if that was given up, for lack of room or because `mustEnd`. */
  advance(layers: Layer[], machine: number, period: number, mustEnd: () => boolean): Layer[] | undefined {
    const targets = new Map<string, Omit<Layer, "sheet"> & { arrivals: Arrival[] }>();
    for (const { setups: before, total, sheet } of layers)
      for (const { passage, steps } of this.options(machine, period, before[machine])) {
        const setups = before.with(machine, passage.end);
        const key = `${setups} ${total + steps}`;
        if (!targets.has(key)) targets.set(key, { setups, total: total + steps, arrivals: [] });
        const { products } = passage;
        const moved = (ends: number[], by: number): number[] =>
          ends.map((end, axis) => end + (axis < this.#last && products.includes(axis) ? by : 0));
        const box = {
          low: moved(sheet.low, products.length > 1 ? 0 : steps),
          high: moved(sheet.high, steps),
        };
        targets.get(key)!.arrivals.push({ ...box, from: sheet, passage, steps });
      }
    const cells = sum([...targets.values()].map(({ arrivals }) => cellsIn(around(arrivals))));
    if (cells + JOINT_PROGRAM.cellsInALayer * targets.size > JOINT_PROGRAM.mostCells) return undefined;
    const reached: Layer[] = [];
    for (const { arrivals, ...target } of targets.values()) {
      if (mustEnd()) return undefined;
      const sheet = new Sheet(around(arrivals));
      for (const arrival of arrivals) this.#arrive(sheet, arrival);
      reached.push({ ...target, sheet });
    }
    return reached;
  }

  count(sheet: Sheet, passes: number): void {
    this.steps += (passes * sheet.costs.length + JOINT_PROGRAM.cellsInALayer) / BOUND_WORK.cellsInAStep;
  }

  /** All the steps go to one product first, and then move to the others. */
  #arrive(target: Sheet, arrival: Arrival): void {
    const { from, passage, steps } = arrival;
    const { products, cost } = passage;
    const first = products.includes(this.#last) ? this.#last : Math.min(...products);
    const shift = range(AXES).map((axis) => (axis === first && axis < this.#last ? steps : 0));
    this.count(from, 2);
    if (products.length < 2) return target.absorb(from, from, shift, cost);
    if (this.#space.length < cellsIn(arrival)) this.#space = new Float64Array(cellsIn(arrival));
    const reached = new Sheet(arrival, this.#space);
    const strideOf = (product: number): number => (product === this.#last ? 0 : reached.strides[product]);
    const offsets = products.filter((p) => p !== first).map((p) => strideOf(p) - strideOf(first));
    reached.absorb(from, from, shift, cost);
    this.count(reached, 2 + reached.spread(offsets, steps));
    target.absorb(reached);
  }
}
