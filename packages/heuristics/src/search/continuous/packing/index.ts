import { type Plant, range, runsInAnyOrder, type Schedule, supports } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { PACKING } from "../../tuning/drafts.ts";
import { AnnealingContext, type AnnealingInput } from "../annealing/annealing-context.ts";
import { annealFrom, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import { MachinePacker } from "./pack-machine.ts";
import { PACKED_PERIODS } from "./support.ts";

export function isPackable(plant: Plant): boolean {
  return supports(PACKED_PERIODS, plant) && plant.machines.every(runsInAnyOrder);
}

/** Gives each machine in turn new lots for the work that it has in `start`. The effort is for the cool anneal that follows. */
export const packing = searchTask<AnnealingInput & { start: Schedule }, WholeAnnealOutput>(
  "packing periods",
  ({ start, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const { plant, random, meter } = context;
    const beam = {
      width: Math.round(random.magnitude(PACKING.width)),
      noise: random.magnitude(PACKING.noise),
    };
    const packer = new MachinePacker(plant, beam, random, task.shouldStop);
    meter.watch(packer);
    const packed = random
      .shuffled(range(plant.machines.length))
      .reduce((schedule, machine) => packer.repack(schedule, machine) ?? schedule, start);
    if (packed === start) return { ...context.finish(), endedValid: true };
    meter.restart();
    return annealFrom(context, packed, random.magnitude(PACKING.heat));
  },
);
