import { type AtspEncoding, buildAtsp } from "../atsp/atsp-model.ts";
import { buildBigBucket } from "../../pedroso/small-bucket/big-bucket-model.ts";
import {
  counted,
  formatMoney,
  relativeGap,
  type Schedule,
  type Session,
  type Solution,
  sum,
} from "@lotsmith/core";
import type { Task, TaskContext } from "@lotsmith/heuristics";
import { PlanKeeper } from "../../shared/sequences/plan-keeper.ts";
import { sequenceLoadings } from "../../shared/sequences/sequencing.ts";
import { patchSubtours } from "./patching.ts";

const CLOSED_GAP = 1e-6;
/** What a solve leaves for making a plan of its answer: this part of the time left, up to so many seconds. */
const RESERVE = { share: 0.2, seconds: 3 };
const FIRST_PLAN_SHARE = 0.05;
const LEAST_FIRST_PLAN_SECONDS = 0.3;
/** Held lot sizes leave a small model. If it needs more nodes than this, the whole one is solved instead. */
const HELD_NODES = 200;
/** With less time than this, another solve would only be cut short. */
const LEAST_SOLVE_SECONDS = 0.05;

export interface SubtourSettings {
  patching: boolean;
  seed: number;
  start: Schedule | undefined;
}

/** Clark's methods AtspAnifeed and AtspCarryover, and with `patching` AtspPatching. */
class SubtourSearch {
  readonly #context: TaskContext;
  readonly #settings: SubtourSettings;
  readonly #encoding: AtspEncoding;
  readonly #session: Session;
  readonly #plans: PlanKeeper;
  /** On the ATSP model only, which is narrower than the rules. */
  #modelBound = -Infinity;
  #iterations = 0;
  #subtours = 0;

  constructor(settings: SubtourSettings, context: TaskContext) {
    this.#context = context;
    this.#settings = settings;
    this.#plans = new PlanKeeper(context, settings.start);
    this.#encoding = buildAtsp(context.plant, "relaxed");
    this.#session = context.open(this.#encoding.model);
  }

  /** Returns how the search ended, for people. */
  async run(): Promise<string> {
    if (!this.#plans.start) await this.#makeFirstPlan();
    let tied: Float64Array | undefined;
    while (this.#context.secondsLeft() > LEAST_SOLVE_SECONDS) {
      this.#beginIteration();
      const { reason, values, bound } = (tied && (await this.#solveAtSizesOf(tied))) ?? (await this.#solve());
      if (reason === "infeasible")
        return "the atsp model has no solution, but it is narrower than the rules: try the default method";
      tied = reason === "optimal" && this.#meetsBound(bound) ? values : undefined;
      this.#modelBound = Math.max(this.#modelBound, bound);
      if (!values) break;
      const found = this.#prohibitSubtours(values);
      // Plain elimination patches only its first answer and those cut short, to have a plan if time runs out.
      if (found === 0 || this.#settings.patching || reason !== "optimal" || this.#iterations === 1)
        await this.#makePlan(values);
      if ((found === 0 && reason === "optimal") || this.#patchIsProved())
        return `optimal for this model (atsp) after ${this.#effort()}; a plan outside it may be cheaper`;
    }
    return `stopped after ${this.#effort()}, before the atsp model was solved`;
  }

  /** Not in the paper. Lots sized without changeovers and then sequenced give a short run a sensible plan. */
  async #makeFirstPlan(): Promise<void> {
    const { plant } = this.#context;
    const lotSizing = buildBigBucket(plant, []);
    const timeLimit = Math.max(LEAST_FIRST_PLAN_SECONDS, FIRST_PLAN_SHARE * this.#context.secondsLeft());
    const { values } = await this.#context.solve(lotSizing.model, { timeLimit, nodeLimit: 1 });
    if (values)
      await this.#plans.resize(
        sequenceLoadings(plant, lotSizing.loadings(values)).flatMap(({ lots }) => lots),
      );
  }

  #beginIteration(): void {
    const reached =
      this.#modelBound > -Infinity
        ? `, the model costs ${formatMoney(this.#context.plant, this.#modelBound)} or more`
        : "";
    this.#context.stage(
      `iteration ${++this.#iterations}: ${counted(this.#subtours, "subtour")} prohibited${reached}`,
    );
  }

  #secondsToSolve(): number {
    const left = this.#context.secondsLeft();
    return left - Math.min(RESERVE.share * left, RESERVE.seconds);
  }

  /**
   * Where many orders of lots tie, iteration after iteration ends at the same cost, and most of its time goes on
   * finding the lot sizes again. New rows cannot lower the optimum, so an answer at the last one is optimal too.
   */
  async #solveAtSizesOf(values: Float64Array): Promise<Solution | undefined> {
    const { sizes, model } = this.#encoding;
    const atSizes = (all: Float64Array): number[] => sizes.map((column) => all[column]);
    const [lower, upper] = [atSizes(model.columns.lower), atSizes(model.columns.upper)];
    this.#session.setColumnBounds(sizes, atSizes(values), atSizes(values));
    const solution = await this.#session.solve({
      seed: this.#settings.seed,
      timeLimit: this.#secondsToSolve(),
      nodeLimit: HELD_NODES,
      emphasis: "solutions",
    });
    this.#session.setColumnBounds(sizes, lower, upper);
    if (!solution.values || !this.#meetsBound(solution.objective)) return undefined;
    return { ...solution, reason: "optimal", bound: this.#modelBound };
  }

  #solve(): Promise<Solution> {
    const { patching, seed } = this.#settings;
    const { start } = this.#plans;
    return this.#session.solve({
      seed,
      timeLimit: this.#secondsToSolve(),
      start: patching && start ? this.#encoding.encode(start) : undefined,
      onProgress: ({ values }) => {
        // A solve can be long, and a patch often fits without new quantities.
        if (values && patching) this.#plans.consider(this.#patched(values));
      },
    });
  }

  #prohibitSubtours(values: Float64Array): number {
    const routings = this.#encoding.routings(values);
    const found = sum(routings.map(({ subtours }) => subtours.length));
    if (found > 0) this.#session.addRows(this.#encoding.prohibit(routings));
    this.#subtours += found;
    return found;
  }

  #patched(values: Float64Array): Schedule {
    const lots = patchSubtours(this.#context.plant, this.#encoding.routings(values));
    return { ...this.#encoding.decode(values), lots };
  }

  /** Patches any subtours, fixes the sequences and solves again. */
  async #makePlan(values: Float64Array): Promise<void> {
    const patched = this.#patched(values);
    this.#plans.consider(patched);
    if (!this.#patchIsProved()) await this.#plans.resize(patched.lots);
  }

  #meetsBound(objective: number): boolean {
    return this.#modelBound > -Infinity && relativeGap(objective, this.#modelBound) <= CLOSED_GAP;
  }

  #patchIsProved(): boolean {
    const { best } = this.#plans;
    return this.#settings.patching && best !== undefined && this.#meetsBound(best.objective);
  }

  #effort(): string {
    return `${counted(this.#iterations, "iteration")} and ${counted(this.#subtours, "subtour")}`;
  }
}

export const subtourSearch: Task<SubtourSettings, void> = {
  name: "subtours",
  async perform(settings, context) {
    context.note(await new SubtourSearch(settings, context).run());
  },
};
