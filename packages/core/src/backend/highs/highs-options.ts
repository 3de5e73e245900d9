import type { BackendOptions, SolveRequest } from "../backend.ts";

const LARGEST_INTEGER = 2 ** 31 - 1;
const FEW_INTEGERS = 200;

/** HiGHS's own defaults for all that an emphasis changes, so that one solve's emphasis does not reach the next. */
const BALANCED: BackendOptions = {
  mip_allow_restart: true,
  mip_detect_symmetry: true,
  mip_heuristic_effort: 0.05,
  mip_heuristic_run_feasibility_jump: true,
  mip_heuristic_run_rens: true,
  mip_heuristic_run_rins: true,
  mip_heuristic_run_root_reduced_cost: true,
  mip_pscost_minreliable: 8,
};

const EMPHASES: Record<NonNullable<SolveRequest["emphasis"]>, BackendOptions> = {
  solutions: { mip_allow_restart: false, mip_detect_symmetry: false, mip_pscost_minreliable: 2 },
  bound: {
    // Our own cuts do the work at the root, and more of them only slow each node.
    mip_allow_cut_separation_at_nodes: false,
    mip_pool_soft_limit: 1,
    mip_heuristic_effort: 0,
    mip_heuristic_run_feasibility_jump: false,
    mip_heuristic_run_rens: false,
    mip_heuristic_run_rins: false,
    mip_heuristic_run_root_reduced_cost: false,
  },
};

const above = (usual: number) => (value: string) => Number(value) > usual;
const below = (usual: number) => (value: string) => Number(value) < usual;

/** Each cuts off solutions, or changes the model, or lets HiGHS settle for less than it then claims. */
const VOIDS_PROOFS: Record<string, ((value: string) => boolean) | undefined> = {
  objective_bound: below(Infinity),
  primal_feasibility_tolerance: above(1e-7),
  dual_feasibility_tolerance: above(1e-7),
  primal_residual_tolerance: above(1e-7),
  dual_residual_tolerance: above(1e-7),
  optimality_tolerance: above(1e-7),
  kkt_tolerance: above(1e-7),
  ipm_optimality_tolerance: above(1e-8),
  pdlp_optimality_tolerance: above(1e-7),
  mip_feasibility_tolerance: above(1e-6),
  small_matrix_value: above(1e-9),
  infinite_bound: below(1e20),
  infinite_cost: below(1e20),
  user_bound_scale: (value) => Number(value) !== 0,
  user_objective_scale: (value) => Number(value) !== 0,
  solve_relaxation: (value) => /^(t|true|on|1)$/i.test(value),
};

export const HIGHS_MONEY_OPTIONS = ["objective_bound", "objective_target", "mip_abs_gap"];

export function highsOptionsThatVoidProofs(options: BackendOptions): string[] {
  return Object.keys(options).filter((name) => VOIDS_PROOFS[name]?.(String(options[name])));
}

/** The HiGHS options for one run. The user's win over ours, but cannot extend the time or force presolve. */
export function highsOptions(
  request: SolveRequest,
  user: BackendOptions,
  integerCount: number,
): BackendOptions {
  const userLimit = Number(user.time_limit ?? Infinity);
  return {
    ...BALANCED,
    ...(request.emphasis && EMPHASES[request.emphasis]),
    // Feasibility jump looks for a first solution, at a fixed cost that dwarfs the rest of a small solve.
    ...((request.start || integerCount <= FEW_INTEGERS) && { mip_heuristic_run_feasibility_jump: false }),
    mip_rel_gap: request.gap ?? 1e-6,
    mip_max_nodes: Math.min(Math.ceil(request.nodeLimit ?? Infinity), LARGEST_INTEGER),
    random_seed: Math.abs(Math.trunc(request.seed ?? 0)) % LARGEST_INTEGER,
    presolve: "choose",
    ...user,
    ...(request.presolve === false && { presolve: "off" }),
    time_limit: Math.min(Math.max(request.timeLimit ?? Infinity, 0), userLimit, Number.MAX_VALUE),
  };
}
