import { setImmediate } from "node:timers/promises";
import {
  type HighsInstance,
  type HighsOutcome,
  type HighsRun,
  HighsStatus,
  type Model,
  type Rows,
} from "@lotsmith/core";
import { type HighsThread, loadAddon } from "./addon.ts";

/** The longest that the JavaScript thread is held at a time. */
const POLL_MS = 10;
/** HiGHS polls nothing in presolve or in its sub-MIPs. After this long we answer without it. */
const PATIENCE_MS = 150;

export class NativeHighs implements HighsInstance {
  readonly #thread: HighsThread = new (loadAddon().HighsThread)();

  constructor({ sense, offset, columns, rows }: Model) {
    this.#thread.setColumns(columns, sense === "maximize", offset);
    this.#thread.addRows(rows);
  }

  setOption(name: string, value: string | number | boolean): void {
    this.#thread.setOption(name, value);
  }

  setColumnBounds(columns: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#thread.setColumnBounds(columns, lower, upper);
  }

  setRowBounds(rows: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#thread.setRowBounds(rows, lower, upper);
  }

  addRows(rows: Rows): void {
    this.#thread.addRows(rows);
  }

  async run({ cold, start, mustStop, onProgress }: HighsRun): Promise<HighsOutcome> {
    const soFar: HighsOutcome = { status: HighsStatus.interrupted };
    let leaveAt = Infinity;
    this.#thread.start(cold, start);
    for (;;) {
      const { status, values, bound, rowDuals } = this.#thread.wait(POLL_MS);
      if (values) onProgress?.({ values });
      if (status !== undefined) return { status, values, bound, rowDuals };
      if (bound !== undefined && bound !== soFar.bound) onProgress?.({ bound });
      soFar.values = values ?? soFar.values;
      soFar.bound = bound ?? soFar.bound;
      if (performance.now() > leaveAt) return soFar;
      if (leaveAt === Infinity && mustStop?.()) {
        this.#thread.stop();
        leaveAt = performance.now() + PATIENCE_MS;
      }
      await setImmediate();
    }
  }

  dispose(): void {
    this.#thread.dispose();
  }
}
