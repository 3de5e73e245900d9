import { CLEAN, type Plant, type PlantMachine, range, sum } from "@lotsmith/core";
import { JOINT_PROGRAM } from "../../tuning/bound.ts";
import { type Passage, passagesFrom } from "./passages.ts";

const NOISE = 1e-9;

/**
 * Measures output in steps, of which any takes a machine at least the same time. Given the passages, what is left is then a
 * flow in a network. With capacities rounded up and needs rounded down, some flow in whole steps costs no more than any plan.
 */
export interface Lattice {
  /** By product. */
  step: number[];
  /** By machine. */
  stepTime: number[];
}

const timeIn = ({ capacity, overtimeLimit }: PlantMachine, period: number): number =>
  capacity[period] + overtimeLimit[period];

const longestPeriod = (machine: PlantMachine): number =>
  Math.max(...machine.capacity.map((_, period) => timeIn(machine, period)));

/** The first machine that works makes `fineness` steps in its longest period. Every unit time must be positive. */
export function latticeOf({ products, machines }: Plant, fineness: number): Lattice {
  const step = products.map(() => Infinity);
  const timeOn = ({ routes }: PlantMachine): number =>
    Math.min(...routes.map(({ product, unitTime }) => step[product] * unitTime));
  const left = machines.filter((machine) => longestPeriod(machine) > 0);
  while (left.length > 0) {
    // Going from machine to machine by shared products keeps the times equal wherever they can be.
    const linked = left.findIndex((machine) => timeOn(machine) < Infinity);
    const [machine] = left.splice(Math.max(0, linked), 1);
    const time = linked < 0 ? longestPeriod(machine) / fineness : timeOn(machine);
    for (const { product, unitTime } of machine.routes)
      if (step[product] === Infinity) step[product] = time / unitTime;
  }
  return { step: step.map((size) => (size < Infinity ? size : 1)), stepTime: machines.map(timeOn) };
}

/** In steps, not yet rounded; negative if the passage does not fit the period. */
function room(machine: PlantMachine, period: number, { time }: Passage, stepTime: number): number {
  const left = timeIn(machine, period) - time;
  return left < -1e-6 * Math.max(1, time) ? -1 : Math.max(0, left) / stepTime;
}

/** The most that a passage leaves time for; negative if it does not fit the period. */
export function stepsIn(machine: PlantMachine, period: number, passage: Passage, stepTime: number): number {
  const steps = room(machine, period, passage, stepTime);
  return steps >= 0 && passage.products.length === 0 ? 0 : Math.ceil(steps - NOISE) || 0;
}

function exactNeeds({ products }: Plant, { step }: Lattice): number[][] {
  return products.map(({ demand, initialNet }, product) => {
    let total = -initialNet;
    return demand.map((due) => (total += due) / step[product]);
  });
}

/** As `[product][period]`, the steps that must have been made for nothing to be late. */
export function needsOn(plant: Plant, lattice: Lattice): number[][] {
  return exactNeeds(plant, lattice).map((needs) => needs.map((need) => Math.floor(need + NOISE)));
}

/** About how much rounding gives away in the middle of the horizon, in periods of one machine. */
function giftAt(plant: Plant, passages: Passage[][], fineness: number): number {
  const lattice = latticeOf(plant, fineness);
  const mean = (values: number[]): number => sum(values) / (values.length || 1);
  const count = Math.min(plant.periods, JOINT_PROGRAM.fineness.sampledPeriods);
  const sampled = range(count).map((k) => Math.floor((k * plant.periods) / count));
  const ofTime = plant.machines.flatMap((machine, m) =>
    sampled.map((period) => {
      const rooms = passages[m].map((passage) => room(machine, period, passage, lattice.stepTime[m]));
      return mean(rooms.map((steps) => Math.ceil(steps - NOISE) - steps));
    }),
  );
  const ofNeeds = exactNeeds(plant, lattice).map((needs) =>
    mean(needs.map((need) => need - Math.floor(need + NOISE))),
  );
  return Math.max(0, (sum(ofTime) * plant.periods) / count / 2 + sum(ofNeeds)) / fineness;
}

/** Ever finer lattices, of which each gives away clearly less than the last. Round numbers fit some of them exactly. */
export function finenessesFor(plant: Plant): number[] {
  const { least, most, gain } = JOINT_PROGRAM.fineness;
  const passages = plant.machines.map((machine) =>
    [CLEAN, ...machine.routes.keys()].flatMap((start) => passagesFrom(machine, start)),
  );
  const chosen: number[] = [];
  for (let [fineness, record] = [least, Infinity]; fineness <= most && record > NOISE; fineness++) {
    const gift = giftAt(plant, passages, fineness);
    if (gift > gain * record) continue;
    chosen.push(fineness);
    record = gift;
  }
  return chosen;
}
