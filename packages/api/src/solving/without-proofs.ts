import type { Method, OpenExecutor, Reporter, Run } from "@lotsmith/heuristics";

const NO_PROOFS: Partial<Reporter> = { proveBound() {}, proveInfeasible() {} };

interface Search {
  method: Method;
  openExecutor: OpenExecutor;
}

/** The same search, which reports plans but no bound and no infeasibility, and says which options are the cause. */
export function withoutProofs({ method, openExecutor }: Search, options: readonly string[]): Search {
  const cause = options.length === 1 ? `option ${options[0]} voids` : `options ${options.join(", ")} void`;
  return {
    method: {
      ...method,
      solve(run) {
        run.note(`this run proves nothing, because the solver ${cause} bounds, "optimal" and "infeasible"`);
        // Not a copy, which would freeze the run's getters.
        return method.solve(Object.assign(Object.create(run) as Run, NO_PROOFS));
      },
    },
    openExecutor(setup, listener) {
      const executor = openExecutor(setup, listener);
      return {
        execute: (task, input, reporter, ...rest) =>
          executor.execute(task, input, { ...reporter, ...NO_PROOFS }, ...rest),
        watchCrew: executor.watchCrew?.bind(executor),
        close: () => executor.close(),
      };
    },
  };
}
