import { range, type Schedule, sum } from "@lotsmith/core";
import { JOINT_PROGRAM } from "../../tuning/bound.ts";
import { Lateness } from "./lateness.ts";
import { AXES, type Box, cellsIn, Sheet } from "./sheet.ts";
import { traceBack } from "./trace-back.ts";
import type { Layer, Workshop } from "./workshop.ts";

/**
 * A dynamic program over all setups and all products' output at once. It leaves out the cost of stock, so a machine may as
 * well use all of its time. That leaves few totals, and one dimension less.
 */
export class JointProgram {
  readonly #workshop: Workshop;
  readonly #lateness: Lateness;
  readonly #last: number;
  #layers: Layer[];
  /** The layers with which each period began, unless they took too much room. */
  #history: Layer[][] | undefined = [];
  #cellsKept = 0;

  constructor(workshop: Workshop) {
    const { plant, lattice, mostSteps } = workshop;
    [this.#workshop, this.#last] = [workshop, plant.products.length - 1];
    this.#lateness = new Lateness(plant, lattice, mostSteps);
    const sheet = new Sheet({ low: [0, 0, 0], high: [0, 0, 0] });
    sheet.costs[0] = this.#lateness.production;
    this.#layers = [{ setups: plant.machines.map(({ initialRoute }) => initialRoute), total: 0, sheet }];
  }

  /**
   * Plans the next period, and drops the states that cannot end under `cutoff`. Returns the least that any other can end at,
   * or undefined if it gave up.
   */
  plan(period: number, cutoff: number, mustEnd: () => boolean): number | undefined {
    let layers: Layer[] | undefined = this.#layers;
    this.#cellsKept += sum(layers.map(({ sheet }) => cellsIn(sheet)));
    if (this.#cellsKept > JOINT_PROGRAM.mostCellsKept) this.#history = undefined;
    this.#history?.push(layers);
    for (const machine of this.#workshop.plant.machines.keys())
      layers &&= this.#workshop.advance(layers, machine, period, mustEnd);
    if (!layers) return undefined;
    let least = Infinity;
    this.#layers = layers.flatMap((layer) => {
      const kept = this.#charge(layer, period, cutoff);
      least = Math.min(least, kept.least);
      return kept.least < Infinity ? { ...layer, sheet: layer.sheet.within(kept)! } : [];
    });
    return least;
  }

  /** Once all periods are planned, the lots of the cheapest state. They may break the rules that it leaves out. */
  schedule(): Schedule | undefined {
    return this.#history && traceBack(this.#workshop, this.#history, this.#layers);
  }

  /** Adds the period's backlog. Returns the box around the states that are left, and the least that they can end at. */
  #charge({ sheet, total }: Layer, period: number, cutoff: number): Box & { least: number } {
    const { low, high, costs } = sheet;
    const tables = (product: number, from: number, to: number): Float64Array[] => [
      this.#lateness.now(product, period, from, to),
      this.#lateness.ahead([product], period, from, to),
    ];
    const [[xNow, xAhead], [yNow, yAhead], [zNow, zAhead]] = range(AXES).map((axis) =>
      axis < this.#last ? tables(axis, low[axis], high[axis]) : [new Float64Array(1), new Float64Array(1)],
    );
    const [restNow, restAhead] = tables(this.#last, total - sum(high), total - sum(low));
    const [allAhead] = this.#lateness.ahead(range(this.#last + 1), period, total, total);
    const kept = { low: [...high], high: [...low], least: Infinity };
    for (let z = 0, at = 0; z < zNow.length; z++)
      for (let y = 0; y < yNow.length; y++) {
        let [firstX, lastX] = [-1, -1];
        for (let x = 0, rest = restNow.length - 1 - y - z; x < xNow.length; x++, rest--, at++) {
          const cost = costs[at] + xNow[x] + yNow[y] + zNow[z] + restNow[rest];
          const end = cost + Math.max(allAhead, xAhead[x] + yAhead[y] + zAhead[z] + restAhead[rest]);
          costs[at] = end < cutoff ? cost : Infinity;
          if (end >= cutoff) continue;
          if (end < kept.least) kept.least = end;
          if (firstX < 0) firstX = x;
          lastX = x;
        }
        if (firstX < 0) continue;
        kept.low = [firstX, y, z].map((k, axis) => Math.min(kept.low[axis], low[axis] + k));
        kept.high = [lastX, y, z].map((k, axis) => Math.max(kept.high[axis], low[axis] + k));
      }
    this.#workshop.count(sheet, 5);
    return kept;
  }
}
