import {
  BackendError,
  canProve,
  checkPlan,
  formulationFor,
  listed,
  OPTIMALITY_GAP,
  type Plant,
  type Problem,
  relativeGap,
  toDecisions,
  toSchedule,
  withoutCosts,
  workingPlant,
} from "@lotsmith/core";
import type { TaskContext } from "../run/task.ts";
import { REMEDIES } from "./remedies.ts";
import type { BentPlan, Remedy } from "./remedy.ts";
import { waive, type Waiver, waiversOf } from "./waivers.ts";

const LEAST_SECONDS = 0.02;

type Attempt = BentPlan & { isSmallest: boolean };

/** Looks for changes to a problem that give it a plan. Each one reported comes with a checked plan. */
export class Diagnosis {
  readonly #context: TaskContext;
  readonly #plant: Plant;
  readonly #rules: Problem;
  readonly #deadline: number;
  #foundValidPlan = false;

  constructor(context: TaskContext, stated: Plant, seconds: number) {
    this.#context = context;
    this.#plant = stated;
    this.#rules = withoutCosts(context.plant.problem);
    this.#deadline = performance.now() + 1000 * seconds;
  }

  /** Sentences, each a change that is enough by itself. None if it comes by a valid plan, which it offers. */
  async changesThatHelp(): Promise<string[]> {
    const remedies = REMEDIES.filter((remedy) => remedy.appliesTo(this.#plant));
    const kinds = waiversOf(this.#rules);
    const found: (string | undefined)[] = [];
    for (const remedy of remedies) found.push(await this.#stretch([remedy], []));
    for (const waivers of kinds) found.push(await this.#waiveFewest(waivers));
    if (!found.some(Boolean)) found.push(await this.#stretch(remedies, []));
    if (!found.some(Boolean)) found.push(await this.#stretch(remedies, kinds.flat()));
    if (this.#foundValidPlan) return [];
    return found.filter((sentence) => sentence !== undefined);
  }

  async #stretch(remedies: Remedy[], waivers: Waiver[]): Promise<string | undefined> {
    const plan = await this.#attempt(remedies, waivers);
    if (!plan) return undefined;
    const changes = remedies.flatMap((remedy) => remedy.describe(plan, this.#plant) ?? []);
    const waived = this.#broken(waivers, plan, remedies);
    if (waived.length > 0) changes.push(`without ${listed(waived.map(({ rule }) => rule))}`);
    if (changes.length === 0) return undefined;
    const isSmallest = plan.isSmallest && remedies.length === 1 && waivers.length === 0;
    const claim = isSmallest ? "This is the smallest such change." : "A smaller change may also do.";
    return `A plan exists ${changes.join("; and, as well, ")}. ${claim}`;
  }

  /** Lifts every rule of a kind, then puts back one by one those that a plan can keep. */
  async #waiveFewest(waivers: Waiver[]): Promise<string | undefined> {
    const first = await this.#attempt([], waivers);
    if (!first) return undefined;
    let needed = this.#broken(waivers, first, []);
    for (const waiver of needed) {
      const others = needed.filter((other) => other !== waiver);
      if (others.length > 0 && (await this.#attempt([], others))) needed = others;
    }
    return `A plan exists without ${listed(needed.map(({ rule }) => rule))}.`;
  }

  #loosened(remedies: Remedy[], waivers: Waiver[]): Problem {
    return remedies.reduce(
      (problem, remedy) => remedy.loosen(problem, this.#plant),
      waive(this.#rules, waivers),
    );
  }

  /** Those of `waivers` that the plan makes use of, found by halving. */
  #broken(waivers: Waiver[], plan: BentPlan, remedies: Remedy[], suspects = waivers): Waiver[] {
    const restored = new Set(suspects);
    const problem = this.#loosened(
      remedies,
      waivers.filter((waiver) => !restored.has(waiver)),
    );
    if (suspects.length === 0 || checkPlan(problem, plan.decisions).faults.length === 0) return [];
    if (suspects.length === 1) return suspects;
    const middle = suspects.length >> 1;
    const halves = [suspects.slice(0, middle), suspects.slice(middle)];
    return halves.flatMap((half) => this.#broken(waivers, plan, remedies, half));
  }

  /** The plan that bends the rules least, within half of the time that is left. */
  async #attempt(remedies: Remedy[], waivers: Waiver[]): Promise<Attempt | undefined> {
    const timeLimit = (this.#deadline - performance.now()) / 2000;
    if (timeLimit < LEAST_SECONDS || this.#foundValidPlan || this.#context.shouldStop()) return undefined;
    const loosened = workingPlant(this.#loosened(remedies, waivers));
    const formulation = formulationFor(loosened);
    const encoding = formulation.build(loosened);
    const model = remedies.reduce(
      (built, remedy) => remedy.extend?.(built, this.#plant, loosened) ?? built,
      encoding.model,
    );
    const solution = await this.#context.solve(model, { timeLimit }).catch((error: unknown) => {
      // A solver that fails on one elastic model should not cost the user the other explanations.
      if (error instanceof BackendError) return undefined;
      throw error;
    });
    if (!solution?.values) return undefined;
    // Each problem that the plan is checked against works out its own lost sales.
    const decisions = toDecisions(loosened, { ...encoding.decode(solution.values), lostSales: undefined });
    if (checkPlan(loosened.problem, decisions).faults.length > 0) return undefined;
    const assessment = checkPlan(this.#plant.problem, decisions);
    this.#foundValidPlan = assessment.faults.length === 0;
    if (this.#foundValidPlan) this.#context.offer(toSchedule(this.#context.plant, decisions));
    const isSmallest =
      canProve(formulation, loosened) &&
      relativeGap(solution.objective, solution.bound) <= OPTIMALITY_GAP / 2 &&
      remedies.every(
        (remedy) => remedy.coversUpTo?.(solution.objective * loosened.units.money, this.#plant) ?? true,
      );
    return { decisions, assessment, isSmallest };
  }
}
