import { networkSize, type Plant } from "@lotsmith/core";
import { type JobSource, job, type Job, type Situation } from "../../../run/portfolio/job.ts";
import { BEAMS } from "../../tuning/discrete.ts";
import type { Pricing } from "./price-ascent.ts";
import { beamSearch, beamWork, lagrangianBound, machineBeamSearch, pricingWork } from "./tasks.ts";

function widestBeam({ periods, machines: [{ routes, changeoverTime }] }: Plant): number {
  const openLayers = Math.min(periods, 2 + Math.max(0, ...changeoverTime.map((row) => Math.max(...row))));
  return Math.floor(BEAMS.bytes / (12 * periods + openLayers * (4 * routes.length + 180)));
}

/**
 * For a plant that has a relaxation of `size`: better and better prices, and wider and wider beams on them.
 * Only a plant with one machine gets the beams.
 */
export function pricesAndBeams(plant: Plant, size: number, share: number): JobSource[] {
  let pricing: Pricing | undefined;
  let [wantedSteps, isSettled] = [BEAMS.firstSteps, false];
  let last = { width: 0, pricing, work: 0 };
  const widest = widestBeam(plant);

  function nextPricing({ run, allowance }: Situation): Job | undefined {
    const steps = Math.min(
      wantedSteps,
      Math.floor((0.5 * allowance * BEAMS.firstSteps) / pricingWork(size, BEAMS.firstSteps)),
    );
    if (isSettled || steps < (pricing ? wantedSteps / 3 : BEAMS.fewestSteps)) return undefined;
    const input = { from: pricing, steps, objective: run.best?.objective };
    return job({
      task: lagrangianBound,
      input,
      work: pricingWork(size, steps),
      digest({ prices, bound }) {
        const before = pricing?.bound ?? -Infinity;
        const gap = (run.best?.objective ?? Infinity) - before;
        isSettled = steps >= 9 * BEAMS.firstSteps && bound - before < BEAMS.leastGain * gap;
        pricing = { prices, bound };
        wantedSteps = 3 * steps;
      },
    });
  }

  function nextBeam({ run, allowance }: Situation): Job | undefined {
    if (!pricing) return undefined;
    const workPerWidth =
      last.width > 0
        ? last.work / last.width
        : beamWork(plant, plant.periods * BEAMS.firstWidth) / BEAMS.firstWidth;
    const width = Math.floor(
      Math.min(Math.max(BEAMS.firstWidth, 4 * last.width), widest, (0.8 * allowance) / workPerWidth),
    );
    if (width < (pricing === last.pricing ? 1.3 : 0.5) * last.width || width < 1) return undefined;
    const used = pricing;
    return job({
      task: beamSearch,
      input: { prices: used.prices, width, objective: run.best?.objective },
      work: width * workPerWidth,
      digest: ({ work }) => (last = { width, pricing: used, work }),
    });
  }

  const steps = plant.machines.length === 1 ? [nextPricing, nextBeam] : [nextPricing];
  return steps.map((next) => ({ share, oneAtATime: true, next }));
}

/** Re-plans each machine once for each best plan. */
export function beamsByMachine(plant: Plant, share: number): JobSource {
  const machines = plant.machines.map((own, machine) => {
    const alone = { ...plant, machines: [own] };
    const width = Math.min(BEAMS.machineWidth, widestBeam(alone));
    const work =
      pricingWork(2 * networkSize(alone), BEAMS.firstSteps) + beamWork(alone, plant.periods * width);
    return { machine, work, width, triedAt: Infinity };
  });
  return {
    share,
    next({ run: { best }, allowance }: Situation): Job | undefined {
      const index = machines.findIndex(
        ({ triedAt, work }) => best && best.objective < triedAt && work < allowance,
      );
      if (!best || index < 0) return undefined;
      const [{ machine, work, width }] = machines.splice(index, 1);
      machines.push({ machine, work, width, triedAt: best.objective });
      return job({ task: machineBeamSearch, input: { best, machine, steps: BEAMS.firstSteps, width }, work });
    },
  };
}
