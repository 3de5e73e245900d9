import type { HighsInstance, HighsOutcome, HighsRun, Model, Rows } from "@lotsmith/core";
import type { Highs, HighsCallbackMap, Model as HighsModel, InterruptCallbackEvent, ModelData } from "highs";

function matrixOf(rows: Rows, numCols: number): ModelData["matrix"] {
  const { start: starts, column: indices, value: values } = rows;
  return { format: "csr", numRows: rows.lower.length, numCols, starts, indices, values };
}

function modelData({ constants }: Highs, { sense, offset, columns, rows }: Model): ModelData {
  return {
    numCols: columns.cost.length,
    numRows: rows.lower.length,
    sense: constants.objectiveSense[sense],
    offset,
    colCost: columns.cost,
    colLower: columns.lower,
    colUpper: columns.upper,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: matrixOf(rows, columns.cost.length),
    integrality: columns.integer.includes(1) ? Int32Array.from(columns.integer) : undefined,
  };
}

/** A model in WebAssembly memory, which only `dispose` gives back. */
export class WasmHighs implements HighsInstance {
  readonly #constants: Highs["constants"];
  readonly #highs: HighsModel;
  readonly #columnCount: number;

  constructor(runtime: Highs, model: Model) {
    this.#constants = runtime.constants;
    this.#columnCount = model.columns.cost.length;
    this.#highs = runtime.createModel();
    try {
      this.#highs.options.set("output_flag", false);
      this.#highs.passModel(modelData(runtime, model));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  setOption(name: string, value: string | number | boolean): void {
    try {
      this.#highs.options.set(name, value);
    } catch (cause) {
      const isKnown = this.#highs.options.names().includes(name);
      const message = isKnown
        ? `HiGHS refuses ${value} for option "${name}"`
        : `HiGHS has no option "${name}"`;
      throw new Error(message, { cause });
    }
  }

  setColumnBounds(indices: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#highs.changeColsBounds({ kind: "set", indices }, lower, upper);
  }

  setRowBounds(indices: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#highs.changeRowsBounds({ kind: "set", indices }, lower, upper);
  }

  addRows(rows: Rows): void {
    this.#highs.addRows({
      lower: rows.lower,
      upper: rows.upper,
      matrix: matrixOf(rows, this.#columnCount) as never,
    });
  }

  run(run: HighsRun): HighsOutcome {
    const highs = this.#highs;
    if (run.cold) highs.clearSolver();
    highs.zeroAllClocks();
    if (run.start) highs.setSolution({ colValue: run.start });
    try {
      highs.run(this.#callbacks(run));
    } catch (error) {
      // Numerical trouble is thrown too, but the model's status describes it.
      if (highs.getModelStatus() !== this.#constants.modelStatus.solveError) throw error;
    }
    const isFeasible = highs.info.get("primal_solution_status") === this.#constants.solutionStatus.feasible;
    const solution = isFeasible ? highs.getSolution() : undefined;
    return {
      status: highs.getModelStatus(),
      values: solution?.colValue,
      rowDuals: solution?.rowDual,
      bound: Number(highs.info.get("mip_dual_bound")),
    };
  }

  dispose(): void {
    this.#highs.dispose();
  }

  #callbacks({ mustStop, onProgress }: HighsRun): HighsCallbackMap {
    const { simplexInterrupt, ipmInterrupt, mipInterrupt, mipImprovingSolution } =
      this.#constants.callbackType;
    let lastBound: number | undefined;
    const poll = (event: InterruptCallbackEvent): undefined => {
      if (mustStop?.()) event.interrupt();
      if (event.type !== mipInterrupt) return;
      const bound = event.data.mip_dual_bound;
      if (Number.isFinite(bound) && bound !== lastBound) onProgress?.({ bound: (lastBound = bound) });
    };
    return {
      ...(mustStop && { [simplexInterrupt]: poll, [ipmInterrupt]: poll }),
      ...((mustStop ?? onProgress) && { [mipInterrupt]: poll }),
      ...(onProgress && {
        [mipImprovingSolution]: ({ data }) => void onProgress({ values: data.mip_solution }),
      }),
    };
  }
}
