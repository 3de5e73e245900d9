import type { Lot, Machine } from "../problem/problem.ts";
import { exceeds, figure } from "./assessment.ts";
import { failMachine, type RunContext } from "./run-context.ts";

/** On a machine with `spanPeriods`, holds each run, a new lot and those that continue it, to its minimum. */
export class MinimumRuns {
  readonly #context: RunContext;
  readonly #machine: Machine;
  /** `period` is where it began. */
  #run: { product: string; made: number; minLot: number; period: number } | undefined;

  constructor(context: RunContext, machine: Machine) {
    this.#context = context;
    this.#machine = machine;
    const { initialRun: made, initialProduct, products } = machine;
    if (made === undefined) return;
    const { product, minLot = 0 } = products.find((route) => route.product === initialProduct)!;
    this.#run = { product, made, minLot, period: 0 };
  }

  begin({ product, quantity }: Lot, minLot: number, period: number): void {
    this.end();
    this.#run = { product, made: quantity, minLot, period };
  }

  continue({ quantity }: Lot): void {
    if (this.#run) this.#run.made += quantity;
  }

  end(): void {
    if (!this.#run || !exceeds(this.#run.minLot, this.#run.made)) return;
    const { product, made, minLot, period } = this.#run;
    const text = `the run of ${figure(made)} of ${product} is under the minimum lot of ${minLot}`;
    failMachine(this.#context, this.#machine, period, "minimum-lot", text);
  }
}
