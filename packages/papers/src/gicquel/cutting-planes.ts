import {
  buildDiscreteModel,
  canProve,
  counted,
  discrete,
  formatMoney,
  refuseFeatures,
  type Schedule,
} from "@lotsmith/core";
import { countdown, cutRoot, type Method, solveEncoding, type Task, withCuts } from "@lotsmith/heuristics";

/** On a large model the last rounds of cuts could otherwise leave no time to find a plan. */
const SHARE_FOR_CUTS = 0.5;

const cutAndBranch: Task<{ start?: Schedule; seed: number }, void> = {
  name: "cut and branch",
  async perform({ start, seed }, context) {
    context.stage("adding cuts to the relaxation");
    const mayProve = canProve(discrete, context.plant);
    const encoding = buildDiscreteModel(context.plant);
    const { bounds, cuts, added, complete } = await cutRoot(context, encoding, {
      secondsLeft: countdown(SHARE_FOR_CUTS * context.secondsLeft()),
      onBound: mayProve ? context.proveBound : undefined,
    });
    if (bounds.at(-1) === Infinity) return mayProve ? context.proveInfeasible() : undefined;
    if (bounds.length > 0) {
      const [plain, cut] = [bounds[0], bounds.at(-1)!].map((bound) => formatMoney(context.plant, bound));
      const ending = complete ? "" : ", stopped early for lack of time";
      context.note(`root bound ${plain} without cuts and ${cut} with ${counted(added, "cut")}${ending}`);
    }
    context.stage("branching");
    await solveEncoding(context, withCuts(context, encoding, cuts), { start, exact: true, seed });
  },
};

/** Gicquel, Minoux and Dallery's DLSPSD2*: inequalities (2) at the root, then branch and bound. */
export const cuttingPlanes: Method = {
  name: "cutting-planes",
  options: [],
  tasks: [cutAndBranch],
  validate: (plant) => refuseFeatures(plant, "the cutting-planes method", discrete.support),
  solve: (run) => run.execute(cutAndBranch, { start: run.best?.schedule ?? run.start, seed: run.seed }),
};
