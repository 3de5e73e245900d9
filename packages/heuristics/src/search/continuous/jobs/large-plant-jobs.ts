import { range, type Schedule } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { job, type Job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { CAMPAIGNS, WINDOWS } from "../../tuning/continuous.ts";
import { DRAFTS } from "../../tuning/drafts.ts";
import type { Tuning } from "../annealing/annealing-context.ts";
import type { Effort } from "../../shared/effort.ts";
import { firstDraft } from "../drafting/first-draft.ts";
import { roughPlan } from "../drafting/fit-to-time.ts";
import type { Cutout } from "../parts/cutout.ts";
import { cooling, type DraftInput, redrafting, sizing } from "../parts/cutout-tasks.ts";
import { MachineRota } from "../parts/machine-rota.ts";
import { Division } from "./division.ts";
import { DraftPrices } from "./draft-prices.ts";
import { WindowDrafts } from "./window-drafts.ts";
import { SharedPlan } from "../parts/shared-plan.ts";
import { Campaign, nextLength, type Stage } from "./campaign.ts";
import { heatBetween, temperatureAt } from "../../shared/cooling-curve.ts";
import { nextSeverity } from "../annealing/penalties.ts";

function draftTuningAt(stage: { from: number; to: number }): Pick<DraftInput, "heat" | "stiffness"> {
  return {
    heat: heatBetween(DRAFTS.heat, stage),
    stiffness: temperatureAt(DRAFTS.softened, stage.to),
  };
}

/** The search of a large plant: all workers improve one plan, each in a part of it, in campaigns that grow. */
export class LargePlantJobs implements JobSource {
  readonly share = CAMPAIGNS.share;
  readonly #run: Run;
  readonly #division: Division;
  readonly #rota: MachineRota;
  readonly #prices: DraftPrices;
  #plan: SharedPlan | undefined;
  /** While a campaign drafts in windows, the plan stays as it was. */
  #windows: WindowDrafts | undefined;
  #isDrafting = false;
  /** Absent while the first plan is sized. */
  #campaign: Campaign | undefined;
  #tuning: Tuning = { melting: 0, frozen: 0, severity: 1 };
  /** The machines whose lots are not known to keep every rule. */
  readonly #unsized: Set<number>;
  /** The work since the plan was last offered, or undefined if it has not changed. */
  #workSinceOffer: number | undefined;
  #sizingWork = 0;
  /** What it took to size the first plan, on this machine and under its load. */
  #workToFirstPlan = 0;
  #allowanceAtRoughPlan = Infinity;

  constructor(run: Run) {
    const { plant, start, threads } = run;
    this.#run = run;
    this.#division = new Division(plant, threads);
    this.#rota = new MachineRota(plant);
    this.#prices = new DraftPrices(plant);
    this.#plan = start && new SharedPlan(plant, start);
    this.#unsized = new Set(range(plant.machines.length));
  }

  /** While the lots are being sized there is a plan to lose, so nothing else may take the workers that can help. */
  get reserved(): number {
    const isSizing = this.#campaign?.isSizing ?? true;
    return isSizing && (this.#windows !== undefined || !this.#isValid()) && !this.#isStuck()
      ? Math.max(0, Math.min(this.#run.threads, this.#division.mostParts) - (this.#plan?.cutoutsOut ?? 0))
      : 0;
  }

  next(situation: Situation): Job | undefined {
    if (!this.#plan) return this.#isDrafting ? undefined : this.#firstDraft(situation);
    this.#beginCampaignIfDue(situation);
    const [campaign, { windows }] = [this.#campaign, this.#division];
    if (windows > 0 && campaign?.isDrafting) {
      const next = this.#windowJob(campaign, situation);
      if (campaign.isDrafting) return next;
    }
    return this.#endWindows() ? this.#cutoutJob(situation) : undefined;
  }

  #cutoutJob(situation: Situation): Job | undefined {
    const [division, length] = [this.#division, this.#campaign?.length ?? 0];
    const partChoices = division.partChoices[this.#campaign?.isDrafting ? "drafting" : "annealing"];
    const share = Math.min(1, partChoices / division.choices);
    const work = division.workOfAJob(partChoices, length, CAMPAIGNS.rounds, situation.allowance);
    const stage = this.#campaign?.stageAt(situation.allowance, work / share / length) ?? { kind: "sizing" };
    const plan = this.#plan!;
    const needsSizing = stage.kind === "sizing" && this.#unsized.size > 0;
    if (needsSizing) this.#offerRoughly(situation);
    // Severity rises while parts stay invalid, and a larger part has more ways out.
    const machines = this.#rota.next(
      partChoices *
        (needsSizing ? Math.sqrt(this.#tuning.severity) : 1) *
        situation.random.between(1 - CAMPAIGNS.partSpread, 1 + CAMPAIGNS.partSpread),
      (machine) => plan.isFree(machine),
      (machine) => !needsSizing || this.#unsized.has(machine),
      situation.random,
    );
    if (machines.length === 0) return undefined;
    // The last sizing jobs must all fit into the run, or the campaign is lost.
    const effort = {
      work:
        stage.kind === "sizing" && !this.#isValid()
          ? Math.min(work, situation.allowance / CAMPAIGNS.mostSizings)
          : work,
      counted: this.#run.options.workLimit !== undefined,
    };
    this.#campaign?.count(effort.work);
    return this.#jobOn(plan, plan.cut(machines), stage, effort, situation.random.seed());
  }

  #windowJob(campaign: Campaign, { allowance, random }: Situation): Job | undefined {
    const [{ plant, options }, division] = [this.#run, this.#division];
    const share = 1 / division.windows;
    const work = division.workOfAJob(share * division.choices, campaign.length, WINDOWS.rounds, allowance);
    const stage = campaign.stageAt(allowance, work / share / campaign.length);
    if (stage.kind !== "drafting") return undefined;
    this.#windows ??= new WindowDrafts(plant, this.#plan!.schedule(), this.#prices);
    const effort = { work, counted: options.workLimit !== undefined };
    const next = this.#windows.next(share, { effort, seed: random.seed(), ...draftTuningAt(stage) }, random);
    if (next) campaign.count(work);
    return next;
  }

  /** Goes on from the windows' draft, if there is one. False while a window is still out. */
  #endWindows(): boolean {
    const drafted = this.#windows?.result();
    if (!drafted) return !this.#windows;
    this.#offer();
    [this.#plan, this.#windows] = [new SharedPlan(this.#run.plant, drafted), undefined];
    this.#run.plant.machines.forEach((_, machine) => this.#unsized.add(machine));
    return true;
  }

  /** Hands the plan to the run, if it is known to be valid and has changed. */
  #offer(): void {
    if (!this.#isValid() || this.#workSinceOffer === undefined) return;
    this.#run.offerFrom(sizing.name, this.#plan!.schedule());
    this.#workSinceOffer = undefined;
  }

  /** A campaign can end worse than the plan that it began with, and the search then goes back to that one. */
  #offerOrGoBack(): void {
    const { plant, best } = this.#run;
    this.#offer();
    if (best && this.#run.best === best && this.#campaign) this.#plan = new SharedPlan(plant, best.schedule);
  }

  /** Slow sizing may outlast the run. So the lots as they stand are cut to fit, each time half of what is left has gone. */
  #offerRoughly({ allowance }: Situation): void {
    const { plant } = this.#run;
    const isSlow = this.#workToFirstPlan > CAMPAIGNS.slowSizing * this.#division.sizingOnce;
    if (!isSlow || this.#isValid() || allowance > this.#allowanceAtRoughPlan / 2) return;
    this.#allowanceAtRoughPlan = allowance;
    const rough = roughPlan(plant, this.#plan!.schedule());
    if (rough) this.#run.offerFrom(sizing.name, rough.schedule);
  }

  /** Called last. */
  finish(): void {
    this.#offer();
  }

  /** A plan that sizing cannot make valid is not worth waiting for: a campaign may find another shape. */
  #isStuck(): boolean {
    const { sizingOnce } = this.#division;
    return this.#sizingWork > CAMPAIGNS.mostSizings * sizingOnce + (this.#campaign?.length ?? 0) / 4;
  }

  #isValid(): boolean {
    return this.#plan !== undefined && this.#unsized.size === 0 && this.#plan.fitsTogether;
  }

  #firstDraft({ allowance, random }: Situation): Job {
    const mostWork = allowance / 3;
    this.#isDrafting = true;
    return job({
      task: firstDraft,
      input: { mostWork, counted: this.#run.options.workLimit !== undefined, seed: random.seed() },
      work: Math.min(mostWork, this.#division.sizingOnce),
      digest: ({ schedule, timePrices, rent }) => {
        [this.#plan, this.#prices.time, this.#prices.rent] = [
          new SharedPlan(this.#run.plant, schedule),
          timePrices,
          rent,
        ];
      },
      abandon: () => (this.#isDrafting = false),
    });
  }

  #beginCampaignIfDue(situation: Situation): void {
    const { threads } = this.#run;
    const { sizingOnce } = this.#division;
    if (
      this.#tuning.melting === 0 ||
      this.#campaign?.isOver === false ||
      !(this.#isValid() || this.#isStuck())
    )
      return;
    const workLeft = situation.allowance * Math.min(threads, this.#division.mostParts);
    // What is left then goes on improving the plan as it is.
    if (workLeft < Math.max(2 * sizingOnce, (this.#campaign?.length ?? 0) / 2)) return;
    this.#offer();
    const first = Math.max(
      CAMPAIGNS.firstWorkPerChoice * this.#division.choices,
      CAMPAIGNS.fewestSizings * this.#workToFirstPlan,
    );
    const length = nextLength(this.#campaign?.length, first, workLeft);
    const forSizing = Math.max(3 * sizingOnce, CAMPAIGNS.sizingMargin * this.#workToFirstPlan);
    const { draftingShare } = this.#division.style;
    this.#campaign = this.#division.hasTimeToAnneal(length)
      ? new Campaign(length, situation.allowance, draftingShare, forSizing)
      : new Campaign(length, situation.allowance, 1, Math.max(forSizing, (1 - draftingShare) * length));
    [this.#sizingWork, this.#allowanceAtRoughPlan] = [0, Infinity];
  }

  #jobOn(plan: SharedPlan, cutout: Cutout, stage: Stage, effort: Effort, seed: number): Job {
    const [tuning, rent] = [this.#tuning, this.#prices.rent];
    const shared = { work: effort.work, abandon: () => plan.paste(cutout) };
    const guess = this.#prices.guessFor(cutout.machines);
    if (stage.kind === "sizing")
      return job({
        ...shared,
        task: sizing,
        input: { cutout, effort, tuning, seed, timePrices: guess, isUrgent: !this.#isValid() },
        digest: ({ changed, keepsRules, isValid, temperatures, timePrices, work }) => {
          cutout.machines.forEach((machine, k) => (this.#prices.sized[machine] = timePrices[k]));
          // Held lots make a part stiff, so the lowest measure is the truest.
          if (temperatures && temperatures.melting < (this.#tuning.melting || Infinity))
            this.#tuning = { ...this.#tuning, ...temperatures };
          this.#tuning = {
            ...this.#tuning,
            severity: nextSeverity(this.#tuning.severity, tuning.severity, keepsRules),
          };
          if (plan === this.#plan) this.#takeSized(cutout, changed, isValid, work);
        },
      });
    if (stage.kind === "annealing") {
      const heat = heatBetween(
        {
          hot: Math.max(tuning.frozen, this.#division.style.heat * tuning.melting),
          cold: this.#division.style.cold * tuning.frozen,
        },
        stage,
      );
      return job({
        ...shared,
        task: cooling,
        input: { cutout, effort, tuning, seed, timePrices: guess, heat, rent },
        digest: ({ changed }) => this.#takeUnsized(plan, cutout, changed),
      });
    }
    const timePrices = cutout.machines.map((machine) => this.#prices.time[machine]);
    return job({
      ...shared,
      task: redrafting,
      input: {
        cutout,
        effort,
        seed,
        ...draftTuningAt(stage),
        timePrices,
        rent,
      },
      digest: (result) => {
        cutout.machines.forEach((machine, k) => (this.#prices.time[machine] = result.timePrices[k]));
        this.#takeUnsized(plan, cutout, result.changed);
      },
    });
  }

  #takeUnsized(plan: SharedPlan, cutout: Cutout, changed: Schedule): void {
    if (plan !== this.#plan) return;
    const { plant } = this.#run;
    this.#plan!.paste(cutout, changed);
    for (const machine of cutout.machines) this.#unsized.add(machine);
    this.#prices.adjustRent(this.#plan!.stored, cutout.machines.length / plant.machines.length);
  }

  #takeSized(cutout: Cutout, changed: Schedule, isValid: boolean, work: number): void {
    const wasValid = this.#isValid();
    this.#sizingWork += work;
    if (!this.#campaign && !wasValid) this.#workToFirstPlan += work;
    this.#plan!.paste(cutout, wasValid && !isValid ? undefined : changed);
    if (isValid) for (const machine of cutout.machines) this.#unsized.delete(machine);
    else if (!wasValid) for (const machine of cutout.machines) this.#unsized.add(machine);
    // A part can leave a product short that it claimed only for an order.
    if (!wasValid && this.#unsized.size === 0)
      for (const machine of this.#plan!.machinesAtFault()) this.#unsized.add(machine);
    this.#workSinceOffer = (this.#workSinceOffer ?? 0) + work;
    // The main thread checks the whole plan, which must not take long beside the work that went into it.
    if (!wasValid && this.#isValid()) this.#offerOrGoBack();
    else if (this.#workSinceOffer > CAMPAIGNS.workPerChoiceBetweenOffers * this.#division.choices)
      this.#offer();
  }
}
